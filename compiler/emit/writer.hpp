/// Builds indented source text.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include <fmt/format.h>

namespace cmdsig::compiler {

/// What each `@key@` in a template stands for.
using Substitutions = std::initializer_list<std::pair<std::string_view, std::string_view>>;

class Writer {
 public:
  template <typename... Args>
  void line(fmt::format_string<Args...> format, Args&&... args) {
    write_line(format, fmt::make_format_args(args...), "\n");
  }

  /// A line that ends with ` {`. What follows is indented until close().
  template <typename... Args>
  void open(fmt::format_string<Args...> format, Args&&... args) {
    write_line(format, fmt::make_format_args(args...), " {\n");
    indent();
  }
  void close(std::string_view closer = "}");
  void indent() { ++depth_; }
  void outdent() { --depth_; }

  /// An empty line, unless one is there already.
  void blank();
  /// Users' text as line comments that it cannot escape from.
  void comment(std::string_view text, std::string_view marker = "///");
  /// Copies a template, unindented.
  void expand(std::string_view text, Substitutions substitutions = {});

  /// How much has been written.
  [[nodiscard]] std::size_t mark() const { return text_.size(); }
  /// Wraps all that follows `mark` in an include guard named for `name` and for the code inside.
  /// So one definition from several files is read once, and two different ones fail to compile.
  void guard(std::size_t mark, std::string_view name);

  [[nodiscard]] std::string take();

 private:
  void write_line(fmt::string_view format, fmt::format_args args, std::string_view ending);

  std::string text_;
  std::size_t depth_ = 0;
};

/// A writer that starts with the notice that every generated file carries.
[[nodiscard]] Writer begin_file(std::string_view schema_file_name);

}  // namespace cmdsig::compiler
