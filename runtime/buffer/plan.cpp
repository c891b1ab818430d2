#include "runtime/buffer/plan.hpp"

#include <numeric>

#include <cmdsig/table/owned_table.hpp>

#include "runtime/buffer/rules/record_rule.hpp"

namespace cmdsig::buffer {
namespace {

const Resources& or_none(const Resources* resources) {
  static const Resources& kUnknown = *new Resources();  // It may be needed as a process exits.
  return resources != nullptr ? *resources : kUnknown;
}

/// Flags the records whose action has no count of zero.
Kernel live_records(const Table& table, BlockShape& shape) {
  const std::span<const Field> counts = table.counts();
  const auto column = [&](const Field& count) { return shape.word_at(count.offset); };
  return kernel([](Word a, Word b, Word c) { return (a != 0) & (b != 0) & (c != 0); },
                column(counts.front()), column(counts[counts.size() / 2]), column(counts.back()));
}

Kernel live_in_any(std::span<const Table> calls, BlockShape& shape) {
  if (calls.size() == 1) return live_records(calls.front(), shape);
  std::vector<Kernel> kernels;
  for (const Table& call : calls) kernels.push_back(live_records(call, shape));
  return [kernels](const Block& block, const Word* gate, Word* flags) {
    std::array<Word, kBlockRows> live{};
    std::fill_n(flags, block.rows(), 0);
    for (const Kernel& each : kernels) {
      each(block, gate, live.data());
      std::transform(flags, flags + block.rows(), live.begin(), flags, std::bit_or());
    }
    return std::accumulate(flags, flags + block.rows(), Word{0});
  };
}

std::vector<Check> checks_for(const Table& table, const BoundCounts& bound) {
  std::vector<Check> checks = applicable_checks(table);
  const Argument& action = table.action();
  const auto add = [&](Rule rule, std::uint32_t position) {
    const Check check{rule, action.first_field + position, kBoundCount};
    const auto is_later = [&](const Check& each) { return each.field > check.field; };
    checks.insert(std::find_if(checks.begin(), checks.end(), is_later), check);
  };
  if (!is_draw(action.type)) return checks;
  if (bound.indices && reads_indices(action.type)) add(Rule::kIndexRange, member::kCount);
  if (bound.vertices) add(Rule::kVertexRange, member::kCount);
  if (bound.instances) add(Rule::kInstanceRange, member::kInstanceCount);
  return checks;
}

bool draws_strips(const Table& table) {
  return table.topology != Topology::kUndefined && info(table.topology).is_strip();
}

}  // namespace

Lookups::Lookups(const Resources* known)
    : resources(or_none(known)),
      addresses(resources.resources),
      list_indices(resources.resources, false),
      strip_indices(resources.resources, true) {}

Plan::Plan(std::span<const Table> live_if, Scope fields, const Options& given,
           std::shared_ptr<const Lookups> shared)
    : table(live_if.front()),
      scope(fields),
      checks(checks_for(table, given.bound)),
      options(given),
      lookups(std::move(shared)),
      indices(draws_strips(table) && resources.bindings.cuts_strips ? lookups->strip_indices
                                                                    : lookups->list_indices),
      live(live_in_any(live_if, shape)) {
  for (const Field& count : table.counts()) counts.push_back(shape.word_at(count.offset));
  for (const Check& check : checks) {
    const Scope own =
        table.fields[check.field].argument == kNone ? Scope::kOtherFields : Scope::kArguments;
    if (options.allowed.contains(check.rule) || (scope != Scope::kAll && scope != own)) continue;
    HostCheck host(*this, check);
    definition_of(check.rule).on_host(host);
  }
}

Plans make_plans(std::span<const Table> calls, const Options& options) {
  const auto lookups = std::make_shared<Lookups>(options.resources);
  Plans plans;
  const Plan::Scope scope = calls.size() == 1 ? Plan::Scope::kAll : Plan::Scope::kArguments;
  for (const Table& call : calls)
    plans.push_back(std::make_unique<Plan>(std::span(&call, 1), scope, options, lookups));
  if (calls.size() > 1)
    plans.push_back(std::make_unique<Plan>(calls, Plan::Scope::kOtherFields, options, lookups));
  return plans;
}

}  // namespace cmdsig::buffer
