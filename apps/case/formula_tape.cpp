#include "apps/case/formula_tape.hpp"

#include <fmt/format.h>

#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

double& value_in(double& number) { return number; }
double& value_in(Jet& number) { return number.value; }

double evaluate(const Operation& f, double a, double b, std::uint64_t* /*branches*/) {
  return f.value(a, b);
}

Jet evaluate(const Operation& f, const Jet& a, const Jet& b, std::uint64_t* branches) {
  if (f.branch) *branches = 31 * *branches + std::hash<double>()(f.branch(a.value, b.value));
  return f.jet(a, b);
}

bool is_root(const std::string& name, std::optional<double> exponent) {
  if (name == "^" || name == "pow") return !exponent || *exponent != std::round(*exponent);
  return name == "sqrt" || name == "asin" || name == "acos" || name == "acosh";
}

}  // namespace

int Tape::new_slot(std::optional<double> constant) {
  constants_.push_back(constant);
  return static_cast<int>(constants_.size()) - 1;
}

int Tape::constant(double value) {
  const auto [known, is_new] = known_slots_.try_emplace({fmt::to_string(value), 0, 0});
  if (is_new) known->second = new_slot(value);
  return known->second;
}

int Tape::apply(const std::string& name, int a, int b) {
  const NansAllowed allowed;
  const Operation& operation = operation_called(name);
  if (const auto first = constants_[a], second = constants_[b]; first && second)
    return constant(operation.value(*first, *second));
  has_root_ |= is_root(name, constants_[b]);
  const auto [known, is_new] = known_slots_.try_emplace({name, a, b});
  if (is_new) steps_.push_back({name[0], a, b, known->second = new_slot(), &operation});
  return known->second;
}

void Tape::branch(int condition, int result, const std::function<int()>& record) {
  const std::size_t jump = steps_.size();
  steps_.push_back({'?', condition});
  steps_.push_back({'-', record(), constant(0), result});  // a copy
  steps_[jump].b = static_cast<int>(steps_.size() - jump - 1);
  // The branch may be skipped, so no later step can count on its slots.
  std::erase_if(known_slots_, [&](const auto& known) { return known.second > result; });
}

void Tape::finish(int result) {
  result_ = result;
  known_slots_.clear();
  // x·x·x may differ from std::pow in the last bit, which sqrt(a^3 - x^3) would magnify at x = a.
  for (Step& step : steps_) {
    if (step.sign == '^' && !has_root_) step.operation = &operation_called("quick ^");
  }
  constants_.resize(constants_.size() + 8);  // keeps the threads' slots a cache line apart
  for (auto& [values, jets] : slots_) {
    for (const auto& constant : constants_) values.push_back(constant.value_or(0));
    for (const double value : values) jets.push_back({value});
    jets[0].dx = jets[1].dy = jets[2].dt = 1;
  }
}

template <class Number>
[[gnu::flatten]] Number Tape::run(std::span<const double> variables,
                                  std::uint64_t* branches) const {
  const NansAllowed allowed;
  Number* const slot = std::get<std::vector<Number>>(slots_[thread_index()]).data();
  for (std::size_t i = 0; i < variables.size(); ++i) value_in(slot[i]) = variables[i];
  for (auto step = steps_.begin(), end = steps_.end(); step != end; ++step) {
    Number& a = slot[step->a];
    // A call would cost more than a product or a sum does.
    if (step->sign == '*') {
      slot[step->result] = a * slot[step->b];
    } else if (step->sign == '+') {
      slot[step->result] = a + slot[step->b];
    } else if (step->sign == '-') {
      slot[step->result] = a - slot[step->b];
    } else if (step->sign != '?') {
      slot[step->result] = evaluate(*step->operation, a, slot[step->b], branches);
    } else if (value_in(a) == 0) {
      step += step->b;
    }
  }
  return slot[result_];
}

template double Tape::run(std::span<const double>, std::uint64_t*) const;
template Jet Tape::run(std::span<const double>, std::uint64_t*) const;

}  // namespace elsa
