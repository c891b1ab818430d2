/// One function for each command. Each may also end by throwing Failure or Rejected.
#pragma once

#include "cli/failure.hpp"
#include "cli/options.hpp"

namespace cmdsig::cli::commands {

Exit check(const Options& options);
Exit layout(const Options& options);
Exit generate(const Options& options);
Exit validate(const Options& options);
Exit dump(const Options& options);
Exit pack(const Options& options);
Exit diff(const Options& options);
Exit convert(const Options& options);
Exit verify(const Options& options);
Exit run(const Options& options);
Exit devices(const Options& options);
Exit explain(const Options& options);

/// The rule that a user means, in any letter case and with the brackets of a message or without.
[[nodiscard]] const RuleInfo& rule_named(std::string_view name);

}  // namespace cmdsig::cli::commands
