float4 main(nointerpolation float4 color : COLOR) : SV_Target { return color; }
