#include "runtime/buffer/hints.hpp"

#include <bit>
#include <set>

#include <cmdsig/buffer/record.hpp>

#include "runtime/buffer/readings.hpp"
#include "runtime/buffer/scan.hpp"

namespace cmdsig::buffer {
namespace {

constexpr std::size_t kSampleSize = 16384;
constexpr std::size_t kMostConfirmations = 3;

/// How a few records look under one reading.
struct Impression {
  std::uint64_t records = 0;  ///< In the whole buffer.
  bool fits = false;          ///< No error about the buffer as a whole.
  std::uint64_t sampled = 0;
  std::uint64_t live = 0;
  std::uint64_t faulty = 0;
  /// The share of fields that are about as large as in the record before. Real records resemble
  /// their neighbours, and bytes that pass at a wrong stride by luck do not.
  double regularity = 0;
};

struct Candidate {
  const Reading* reading;
  Impression impression;
};

class HintFinder {
 public:
  HintFinder(const Plan& plan, const Source& buffer)
      : plan_(plan), table_(plan.table), call_(plan.options.call), buffer_(buffer) {}

  std::vector<Hint> find() {
    start_ = leading_zeros();
    const Reading truth = true_reading(table_);
    const Impression given = look(truth);
    if (given.fits && given.faulty == 0) return {};  // A stray fault, and no flood.

    const std::vector<Reading> readings = other_readings(table_);
    std::vector<Candidate> candidates;
    for (const Reading& reading : readings) {
      const Impression other = look(reading);
      if (other.fits && other.faulty == 0 && other.live != 0 && explains(reading, other, given)) {
        candidates.push_back({&reading, other});
      }
    }
    const auto alone = [](const Candidate& candidate) { return candidate.reading->must_be_alone; };
    if (candidates.size() > 1) std::erase_if(candidates, alone);
    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const Candidate& a, const Candidate& b) {
                       return a.impression.regularity > b.impression.regularity;
                     });
    return confirm(candidates);
  }

 private:
  /// The bytes of zeros that the records start with. Culled records tell nothing about a layout.
  [[nodiscard]] std::uint64_t leading_zeros() const {
    std::vector<std::byte> scratch;
    for (std::uint64_t at = call_.offset; at < buffer_.size(); at += kSampleSize) {
      const auto size =
          static_cast<std::size_t>(std::min<std::uint64_t>(kSampleSize, buffer_.size() - at));
      const std::span<const std::byte> bytes = buffer_.read(at, size, scratch);
      const auto used = std::find_if(bytes.begin(), bytes.end(),
                                     [](std::byte byte) { return byte != std::byte{}; });
      if (used != bytes.end())
        return at - call_.offset + static_cast<std::uint64_t>(used - bytes.begin());
    }
    return 0;
  }

  [[nodiscard]] Impression look(const Reading& reading) const {
    Table as_written = table_;
    as_written.stride = reading.hint.stride;
    as_written.packed_size =
        std::max(table_.packed_size,
                 reading.word_offsets[table_.action().offset / kWordSize] + table_.action().size);
    const Extent extent = measure(as_written, buffer_, call_);
    const auto is_error = [](const Finding& finding) { return finding.rule == Rule::kBufferSize; };
    Impression result{
        .records = extent.records,
        .fits = std::none_of(extent.findings.begin(), extent.findings.end(), is_error)};
    const std::uint64_t first = std::min(start_ / as_written.stride, extent.records);
    result.sampled = std::min<std::uint64_t>(extent.records - first,
                                             std::max<std::size_t>(kSampleSize / table_.stride, 4));
    if (result.sampled == 0) return result;

    std::vector<std::byte> scratch;
    const Reread reread(table_, reading, buffer_, call_.offset, extent.records);
    const std::span<const std::byte> sample = reread.read(
        first * table_.stride, static_cast<std::size_t>(result.sampled) * table_.stride, scratch);
    std::set<std::uint64_t> faulty;
    for (const Hit& hit : run_scan(plan_, {MemorySource(sample), 0, result.sampled, 0}).hits) {
      if (spoils_a_hint(plan_.steps[hit.step])) faulty.insert(hit.record);
    }
    result.faulty = faulty.size();
    judge(sample, result);
    return result;
  }

  void judge(std::span<const std::byte> sample, Impression& result) const {
    std::optional<Record> previous;
    std::uint64_t alike = 0;
    for (std::size_t offset = 0; offset < sample.size(); offset += table_.stride) {
      const Record record(table_, sample.subspan(offset, table_.stride));
      if (record.idle()) continue;
      ++result.live;
      for (const Field& field : table_.fields) {
        if (!previous) break;
        const auto width = static_cast<int>(std::bit_width(record.get(field)));
        const auto before = static_cast<int>(std::bit_width(previous->get(field)));
        if (std::abs(width - before) <= std::min(width, before) / 2) ++alike;
      }
      previous.emplace(record);
    }
    const std::uint64_t pairs = std::max<std::uint64_t>(result.sampled - 1, 1);
    result.regularity =
        static_cast<double>(alike) / static_cast<double>(pairs * table_.fields.size());
  }

  /// Clean is not enough: a reading that skips the faulty records is clean too.
  [[nodiscard]] bool explains(const Reading& reading, const Impression& other,
                              const Impression& given) const {
    const std::uint32_t stride = reading.hint.stride;
    if (stride == table_.stride)
      return given.faulty * (reading.convert != nullptr ? 8 : 2) >=
                 std::max(given.live, given.faulty) &&
             given.faulty != 0;
    if (reading.hint.kind != "stride")
      return other.records == 1 || other.regularity >= given.regularity;
    if (stride % table_.stride == 0 && other.live < 4) return false;
    return other.live >= 2 && other.regularity > given.regularity &&
           (given.faulty != 0 || other.regularity > 0.75);
  }

  [[nodiscard]] std::vector<Hint> confirm(std::span<const Candidate> candidates) const {
    std::vector<Hint> hints;
    std::size_t tries = 0;
    const Reading* confirmed = nullptr;
    for (const Candidate& candidate : candidates) {
      const Reading& reading = *candidate.reading;
      if (std::any_of(hints.begin(), hints.end(),
                      [&](const Hint& hint) { return hint.kind == reading.hint.kind; }))
        continue;
      // One mistake made the buffer. A second hint may only be another way to have made it.
      if (confirmed != nullptr && confirmed->hint.stride != reading.hint.stride) continue;
      if (++tries > kMostConfirmations) break;
      if (!is_clean(reading, candidate.impression.records)) continue;
      hints.push_back(reading.hint);
      confirmed = &reading;
    }
    return hints;
  }

  [[nodiscard]] bool is_clean(const Reading& reading, std::uint64_t records) const {
    const Reread reread(table_, reading, buffer_, call_.offset, records);
    const Tally tally = run_scan(
        plan_,
        {.buffer = reread, .offset = 0, .records = records, .max_hits = 1, .stop_early = true});
    return std::none_of(tally.hits.begin(), tally.hits.end(),
                        [&](const Hit& hit) { return spoils_a_hint(plan_.steps[hit.step]); });
  }

  const Plan& plan_;
  const Table& table_;
  const Call& call_;
  const Source& buffer_;
  std::uint64_t start_ = 0;
};

}  // namespace

std::vector<Hint> find_hints(const Plan& plan, const Source& buffer) {
  return HintFinder(plan, buffer).find();
}

}  // namespace cmdsig::buffer
