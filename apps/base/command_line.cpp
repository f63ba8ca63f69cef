#include "apps/base/command_line.hpp"

#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

double number_that(const std::string& text, const std::function<bool(double)>& fits,
                   const std::string& expected) {
  const std::optional<double> number = parse_number(text);
  if (number && fits(*number)) return *number;
  const bool has_comma = text.find(',') != std::string::npos;
  throw std::invalid_argument(has_comma ? expected + ", written with a decimal point" : expected);
}

/// Newer versions of CLI11 would wrap the examples, which are there to be pasted.
template <class Formatter>
void keep_footer_as_it_is([[maybe_unused]] Formatter& formatter) {
  if constexpr (requires { formatter.enable_footer_formatting(false); }) {
    formatter.enable_footer_formatting(false);
  }
}

/// Zero, and the largest int, mean that there is none.
std::string with_default(const std::string& help, double value) {
  return value == 0 || value == std::numeric_limits<int>::max()
             ? help
             : fmt::format("{} (default {:g})", help, value);
}

}  // namespace

CommandLine::CommandLine(const std::string& name, const std::string& about,
                         const std::string& examples)
    : app_(std::make_shared<CLI::App>(about, name)) {
  app_->footer("Examples:\n" + examples);
  app_->set_version_flag("--version", name + " " + version());
  app_->get_formatter()->column_width(30);
  keep_footer_as_it_is(*app_->get_formatter());
}

CommandLine CommandLine::subcommand(const std::string& name, const std::string& about,
                                    const std::string& examples, const Action& action) {
  app_->require_subcommand(0, 1);
  CLI::App* command = app_->add_subcommand(name, about);
  command->footer("Examples:\n" + examples)->callback([this, action] { chosen_ = action; });
  return CommandLine(std::shared_ptr<CLI::App>(app_, command));
}

void CommandLine::add(const std::string& name, const std::string& shape, const std::string& help,
                      const Reader& read) {
  const auto explain = [name, read](const std::string& text) {
    try {
      read(text);
    } catch (const std::invalid_argument& expected) {
      throw std::invalid_argument(
          fmt::format("{} needs {}, not \"{}\"", name, expected.what(), text));
    }
  };
  app_->add_option_function<std::string>(name, explain, help)->type_name(shape);
}

void CommandLine::add_switch(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
}

void CommandLine::add_text(const std::string& name, const std::string& shape, std::string& value,
                           const std::string& help) {
  add(name, shape, help, [&value, shape](const std::string& text) {
    if (text.empty()) throw std::invalid_argument("a " + shape);
    value = text;
  });
}

void CommandLine::add_required(const std::string& name, std::string& value,
                               const std::string& help) {
  add_text(name, "NAME", value, help);
  app_->get_option(name)->required()->type_name("");
}

void CommandLine::add_repeated(const std::string& name, const std::string& shape,
                               std::vector<std::string>& values, const std::string& help) {
  app_->add_option(name, values, help)->type_name(shape)->allow_extra_args(false);
}

void CommandLine::add_arguments(const std::string& name, std::vector<std::string>& values,
                                const std::string& help) {
  app_->add_option(name, values, help)->required()->type_name("");
}

void CommandLine::add_integer(const std::string& name, int& value, int least, int most,
                              const std::string& help) {
  add(name, "N", with_default(help, value), [&value, least, most](const std::string& text) {
    const auto fits = [&](double x) { return x >= least && x <= most && x == std::floor(x); };
    value = static_cast<int>(
        number_that(text, fits, fmt::format("a whole number from {} to {}", least, most)));
  });
}

void CommandLine::add_positive(const std::string& name, double& value, const std::string& help) {
  add(name, "X", with_default(help, value), [&value](const std::string& text) {
    value = number_that(text, [](double x) { return x > 0; }, "a positive number");
  });
}

void CommandLine::add_non_negative(const std::string& name, double& value,
                                   const std::string& help) {
  add(name, "X", with_default(help, value), [&value](const std::string& text) {
    value = number_that(text, [](double x) { return x >= 0; }, "zero or a positive number");
  });
}

void CommandLine::add_pair(const std::string& name, Vector2& value, const std::string& help) {
  const std::string text_of_default = fmt::format(" (default {:g},{:g})", value.x(), value.y());
  add(name, "X,Y", help + text_of_default, [&value](const std::string& text) {
    const std::vector<std::string> pieces = split(text, ',');
    const std::optional<double> x = parse_number(pieces.front());
    const std::optional<double> y = parse_number(pieces.back());
    if (pieces.size() != 2 || !x || !y) throw std::invalid_argument("two numbers, as in 1,0.5");
    value = {*x, *y};
  });
}

void CommandLine::add_numbers(const std::string& name, const std::string& shape,
                              std::vector<double>& values, const std::string& help) {
  add(name, shape, help, [&values, shape](const std::string& text) {
    const std::size_t count = split(shape, ',').size();
    const std::string expected =
        count == 1 ? "a number" : fmt::format("{} numbers, {}", count, shape);
    const std::vector<std::string> pieces = split(text, ',');
    if (pieces.size() != count) throw std::invalid_argument(expected + ", with decimal points");
    for (const std::string& piece : pieces)
      values.push_back(number_that(trimmed(piece), [](double /*any*/) { return true; }, expected));
  });
}

void CommandLine::add_word(const std::string& name, const std::vector<std::string>& words,
                           const std::string& help,
                           const std::function<void(std::size_t)>& choose) {
  add(name, fmt::format("{}", fmt::join(words, "|")), help, [=](const std::string& text) {
    const auto found = std::ranges::find(words, text);
    if (found == words.end()) {
      throw std::invalid_argument(fmt::format("one of {}", fmt::join(words, ", ")));
    }
    choose(found - words.begin());
  });
}

CommandLine::Action CommandLine::parse(int argc, const char* const* argv) {
  try {
    app_->parse(argc, argv);
    return chosen_;
  } catch (const CLI::Success& request) {
    app_->exit(request);
    throw NothingLeftToDo{};
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(fmt::format("{}. See {} --help", error.what(), app_->get_name()));
  }
}

bool CommandLine::was_given(const std::string& name) const { return app_->count(name) > 0; }

}  // namespace elsa
