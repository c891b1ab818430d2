/// What a page shows of a buffer's records: a summary of all of them, and a few in full.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <cmdsig/buffer.hpp>

namespace cmdsig::report {

/// It owns what it holds, so the buffer may be closed before the page is written.
struct Sheet {
  struct Column {
    std::string path;
    FieldType type = FieldType::kU32;
    std::uint32_t offset = 0;
  };
  /// A run of records, and how many of them are in each state.
  struct Stretch {
    std::uint64_t first = 0;
    std::array<std::uint64_t, 4> by_state = {};

    [[nodiscard]] std::uint64_t count(buffer::RecordState state) const {
      return by_state.at(static_cast<std::size_t>(state));
    }
    [[nodiscard]] std::uint64_t faulty() const;
    [[nodiscard]] std::uint64_t size() const;
  };
  struct Row {
    std::uint64_t record = 0;
    std::uint64_t offset = 0;  ///< From the start of the buffer.
    buffer::RecordState state = buffer::RecordState::kLive;
    std::vector<std::byte> bytes = {};
    std::vector<buffer::Finding> findings = {};
  };

  std::string name;  ///< Of the record's type.
  std::uint32_t stride = 0;
  Stretch all = {};
  std::vector<Stretch> strip = {};
  std::vector<Column> columns = {};
  std::vector<Row> rows = {};       ///< In the order of their records.
  std::size_t fields_left_out = 0;  ///< Of a record too wide for a column each.
};

/// The records to show. `table` gives the fields. `checked` is what was validated: that table, or
/// the calls of its struct.
struct SheetInput {
  const Table& table;
  std::span<const Table> checked;
  const buffer::Source& buffer;
  const buffer::Options& options;
  std::uint64_t first = 0;
  std::uint64_t end = ~std::uint64_t{0};  ///< No further than the records that execute.
};

/// Shares the room of one page among its sheets, so that it opens at once whatever it is about.
class SheetMaker {
 public:
  enum class Page : std::uint8_t {
    kOneBuffer,
    kBuffers,
    kCalls,  ///< A call with no finding and no hint gets no rows.
  };

  explicit SheetMaker(Page page) : page_(page) {}

  /// `report` is the input's. The rows are the first record that breaks each rule, then the first
  /// faulty ones, and an even sample of the rest.
  [[nodiscard]] Sheet make(const SheetInput& input, const buffer::Report& report);

 private:
  static constexpr std::uint64_t kCellsAPage = 8000;

  Page page_;
  std::uint64_t cells_left_ = kCellsAPage;
};

}  // namespace cmdsig::report
