// The body of a shader in either language. Each result is a constant once it is optimised.
float numbers[16];
numbers[0] = 0.0; numbers[1] = 1.0; numbers[2] = 2.0; numbers[3] = 3.0;
numbers[4] = 4.0; numbers[5] = 5.0; numbers[6] = 6.0; numbers[7] = 7.0;
numbers[8] = 8.0; numbers[9] = 9.0; numbers[10] = 10.0; numbers[11] = 11.0;
numbers[12] = 12.0; numbers[13] = 13.0; numbers[14] = 14.0; numbers[15] = 15.0;
results[0] = uint(cmdsig_matrix(numbers)[1][2]);

uint three[3];
cmdsig_set(three, UINT3(20u, 21u, 22u));
results[1] = three[2];
results[2] = cmdsig_vector(three).y;

CmdsigAddress address;
address.lo = 0xFFFFFFF0u;
address.hi = 7u;
results[3] = cmdsig_add(address, 0x20u).lo;
results[4] = cmdsig_add(address, 0x20u).hi;
results[5] = cmdsig_add(address, 0xFu).hi;
results[6] = DrawWithConstants_counter_offset(1025u);
