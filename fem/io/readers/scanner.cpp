#include <algorithm>
#include <bit>
#include <charconv>
#include <climits>
#include <stdexcept>

#include "fem/io/readers/raw_mesh.hpp"
#include "fem/io/text.hpp"

namespace elsa::internal {
namespace {

constexpr std::string_view spaces = " \t\r\n\f\v";
constexpr const char* truncated = "the file ends too early; it may have been cut short";

}  // namespace

void Scanner::refuse(const std::string& reason) const {
  const auto line = 1 + std::ranges::count(content_.substr(0, position_), '\n');
  std::string message = is_binary() ? "byte " : "line ";
  message += is_binary() ? std::to_string(position_) : std::to_string(line);
  throw std::invalid_argument(message.append(": ").append(reason));
}

void Scanner::refuse_word(std::string_view found, const std::string& expected) const {
  if (position_ == content_.size()) refuse(truncated);
  std::string shown(found.substr(0, 30));
  std::ranges::replace_if(shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  const bool has_comma = shown.find(',') != std::string::npos;
  refuse("expected " + expected + (has_comma ? " with no comma" : "") + ", and found \"" + shown +
         '"');
}

bool Scanner::at_end() {
  position_ = std::min(content_.find_first_not_of(spaces, position_), content_.size());
  return position_ == content_.size();
}

std::string_view Scanner::word() {
  if (at_end()) refuse(truncated);
  const std::size_t start = position_;
  position_ = std::min(content_.find_first_of(spaces, start), content_.size());
  return content_.substr(start, position_ - start);
}

std::string_view Scanner::rest_of_line() {
  const std::size_t start = position_;
  const std::size_t end = std::min(content_.find_first_of("\r\n", start), content_.size());
  position_ = std::min(end + (content_.substr(end, 2) == "\r\n" ? 2 : 1), content_.size());
  return content_.substr(start, position_ - start);
}

void Scanner::skip_past(const std::string& marker) {
  const std::size_t found = content_.find(marker, position_);
  if (found == std::string_view::npos) refuse(truncated);
  position_ = found + marker.size();
}

std::uint64_t Scanner::bytes(int count) {
  if (content_.size() - position_ < static_cast<std::size_t>(count)) refuse(truncated);
  std::uint64_t value = 0;
  for (int i = 0; i < count; ++i) {
    const std::uint64_t byte = static_cast<unsigned char>(content_[position_++]);
    value |= byte << (8 * (big_endian_ ? count - 1 - i : i));
  }
  return value;
}

long Scanner::integer() {
  if (in_bytes_) return static_cast<long>(bytes(size_bytes_));
  const std::string_view text = word();
  long value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) refuse_word(text, "a whole number");
  return value;
}

int Scanner::tag() {
  const long value = in_bytes_ ? static_cast<std::int32_t>(bytes(4)) : integer();
  if (value <= INT_MIN || value > INT_MAX) refuse("a number is too large");
  return static_cast<int>(value);
}

long Scanner::count() {
  const long value = integer();
  if (value < 0 || value > most_mesh_items) {
    refuse("a count of " + std::to_string(value) + " is outside the limits, 0 to " +
           std::to_string(most_mesh_items));
  }
  if (static_cast<std::size_t>(value) > content_.size() - position_) refuse(truncated);
  return value;
}

double Scanner::real() {
  if (in_bytes_) return std::bit_cast<double>(bytes(8));
  const std::string_view text = word();
  std::string number(text);
  std::ranges::replace(number, 'D', 'E');  // as Fortran writes it
  const std::optional<double> value = parse_number(number);
  if (!value) refuse_word(text, "a finite number");
  return *value;
}

void Scanner::learn_byte_order(int size_bytes) {
  size_bytes_ = size_bytes;
  rest_of_line();
  const std::uint64_t one = bytes(4);
  big_endian_ = one == 1U << 24U;
  if (one != 1 && !big_endian_) refuse("the binary data are damaged; was the file copied as text?");
}

void Scanner::begin_bytes() {
  in_bytes_ = is_binary();
  if (in_bytes_) rest_of_line();
}

}  // namespace elsa::internal
