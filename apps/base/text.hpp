// Small tools for text.
#pragma once

#include <string>
#include <vector>

namespace elsa {

std::vector<std::string> split(const std::string& text, char separator);

std::string replace_all(std::string text, const std::string& from, const std::string& to);

/// "Did you mean …?" if a choice is near the word, and otherwise the list of choices.
std::string suggestion(const std::string& word, const std::vector<std::string>& choices);

/// Whether one letter added, dropped, changed or swapped with the next, or only their case, turns
/// one into the other. Another digit is no slip.
bool differ_by_a_slip(std::string a, std::string b);

/// A user's text for a message: quoted, cut short, and with no control characters.
std::string in_quotes(const std::string& text);

/// With spaces for its control characters.
std::string printable(std::string text);

/// Whether it is a letter from a to z, a digit, or one of these signs.
bool is_alnum_or(char c, std::string_view signs);

/// As one word of a command that a user may paste into a shell.
std::string shell_word(const std::string& text);

std::string trimmed(const std::string& text);

/// With six digits, and more if it takes them to tell apart the times of a run this long.
std::string time_text(double t, double span);

/// Such as "6.349 ± 0.004". The bar is rounded up to one digit, and the value to the same place. An
/// infinite one says that there is no limit.
std::string with_error_bar(double value, double error);

/// A table for people.
struct TextTable {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows = {};
};

/// It reads well on a terminal too.
std::string to_markdown(const TextTable& table);

}  // namespace elsa
