#include "apps/case/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "apps/case/formula_syntax.hpp"
#include "apps/common/text.hpp"
#include "fem/io/number.hpp"
#include "fem/threads.hpp"

namespace elsa {
namespace {

// Each function has a fixed number of arguments, so a decimal comma among them is an error.
const std::map<std::string, double (*)(double)> unary_functions{
    {"sin", std::sin},
    {"cos", std::cos},
    {"tan", std::tan},
    {"asin", std::asin},
    {"acos", std::acos},
    {"atan", std::atan},
    {"sinh", std::sinh},
    {"cosh", std::cosh},
    {"tanh", std::tanh},
    {"asinh", std::asinh},
    {"acosh", std::acosh},
    {"atanh", std::atanh},
    {"exp", std::exp},
    {"ln", std::log},
    {"log", std::log},
    {"log10", std::log10},
    {"log2", std::log2},
    {"sqrt", std::sqrt},
    {"abs", std::fabs},
    {"floor", std::floor},
    {"ceil", std::ceil},
    {"erf", std::erf},
    {"sign", [](double x) { return x == 0 ? 0 : x / std::abs(x); }}};
const std::map<std::string, double (*)(double, double)> binary_functions{
    {"min", [](double a, double b) { return std::isnan(b) ? b : std::min(a, b); }},
    {"max", [](double a, double b) { return std::isnan(b) ? b : std::max(a, b); }},
    {"atan2", std::atan2},
    {"hypot", std::hypot},
    {"pow", std::pow}};

/// A parser reads its variables through pointers, so each thread needs both for itself.
struct alignas(64) Evaluator {
  mu::Parser parser;
  std::vector<double> values;
};

}  // namespace

std::vector<std::string> function_names() {
  std::vector<std::string> all;
  all.reserve(unary_functions.size() + binary_functions.size());
  for (const auto& [name, function] : unary_functions) all.push_back(name);
  for (const auto& [name, function] : binary_functions) all.push_back(name);
  return all;
}

struct Formula::Compiled {
  Entry entry;
  std::vector<std::string> variables;
  std::vector<std::string> constant_names;
  std::vector<bool> used;
  std::map<std::string, double> constants;
  std::string expression;
  std::string canonical;
  std::vector<std::string> words;
  std::array<Evaluator, 2> evaluators;

  [[noreturn]] void refuse_name(const std::string& name, std::vector<std::string> known) const {
    known.insert(known.end(), constant_names.begin(), constant_names.end());
    entry.refuse(fmt::format("{} is not known here. {}", in_quotes(name), suggestion(name, known)));
  }

  void add(const Token& token, const Constants& known) {
    std::string meaning = token.text;
    if (token.is_call) {
      if (std::ranges::count(function_names(), token.text) == 0) {
        entry.refuse(fmt::format("there is no function {}; a product needs its *. {}",
                                 in_quotes(token.text), suggestion(token.text, function_names())));
      }
    } else if (const auto found = std::ranges::find(variables, token.text);
               found != variables.end()) {
      used[found - variables.begin()] = true;
    } else if (std::ranges::count(known.names, token.text) > 0) {
      meaning = fmt::format("{}", constants[token.text] = known.value(token.text));
    } else if (token.is_name) {
      refuse_name(token.text, variables);
    } else if (const std::optional<double> number = parse_number(token.text)) {
      meaning = fmt::format("{}", *number);
    }
    expression += token.text;
    canonical += token.is_name && meaning[0] == '-' ? "(" + meaning + ")" : meaning;
    words.push_back(meaning);
  }

  void compile(Evaluator& evaluator) const {
    mu::Parser& parser = evaluator.parser;
    parser.ClearFun();
    parser.ClearConst();
    for (const auto& [name, function] : unary_functions) parser.DefineFun(name, function);
    for (const auto& [name, function] : binary_functions) parser.DefineFun(name, function);
    for (const auto& [name, value] : constants) parser.DefineConst(name, value);
    evaluator.values.assign(variables.size() + 8,
                            0.5);  // a cache line apart from the other thread's
    for (std::size_t i = 0; i < variables.size(); ++i)
      parser.DefineVar(variables[i], &evaluator.values.at(i));
    // The optimiser of version 2.3.3 rounds the operands of && and || to whole numbers.
    parser.EnableOptimizer(expression.find_first_of("&|") == std::string::npos);
    parser.SetExpr(expression);
    parser.GetUsedVar();  // parses, without evaluating
  }
};

Formula::Formula(const Entry& entry, const std::vector<std::string>& variables,
                 const Constants& constants)
    : compiled_(std::make_shared<Compiled>()) {
  Compiled& c = *compiled_;
  c.entry = entry;
  c.variables = variables;
  c.constant_names = constants.names;
  c.used.resize(variables.size());
  if (entry.kind == Entry::Kind::number) {
    if (!std::isfinite(entry.number)) entry.refuse("the value is not finite");
    c.entry.text = fmt::format("{}", entry.number);
  } else if (entry.kind != Entry::Kind::text) {
    entry.refuse("expected a number, or a formula in quotes");
  }
  for (const Token& token : entry.blame([&] { return tokenise(c.entry.text); }))
    c.add(token, constants);
  try {
    for (Evaluator& evaluator : c.evaluators) c.compile(evaluator);
  } catch (const mu::ParserError& error) {
    const bool too_many = error.GetCode() == mu::ecTOO_MANY_PARAMS;
    entry.refuse(fmt::format("cannot read {}: {}{}", in_quotes(c.expression), error.GetMsg(),
                             too_many ? ". Write decimals with a point, not a comma" : ""));
  }
}

double Formula::operator()(std::span<const double> values) const {
  Compiled& c = *compiled_;
  Evaluator& evaluator = c.evaluators[thread_index()];
  std::ranges::copy(values, evaluator.values.begin());
  double result = 0;
  try {
    result = evaluator.parser.Eval();
  } catch (const mu::ParserError& error) {
    c.entry.refuse(error.GetMsg());
  }
  if (std::isfinite(result)) return result;

  std::string where;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (c.used[i])
      where += fmt::format("{} {} = {:g}", where.empty() ? " at" : ",", c.variables[i], values[i]);
  }
  c.entry.refuse(fmt::format("{} is not finite{}", in_quotes(c.entry.text), where));
}

void Formula::refuse_name(const std::string& name, std::vector<std::string> known) const {
  compiled_->refuse_name(name, std::move(known));
}

void Formula::refuse(const std::string& reason) const { compiled_->entry.refuse(reason); }

const std::vector<std::string>& Formula::words() const { return compiled_->words; }
const std::vector<std::string>& Formula::variables() const { return compiled_->variables; }
bool Formula::uses(std::size_t variable) const { return compiled_->used[variable]; }
const std::string& Formula::canonical() const { return compiled_->canonical; }

}  // namespace elsa
