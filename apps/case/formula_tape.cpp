#include "apps/case/formula_tape.hpp"

#include <fmt/format.h>

#include <algorithm>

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

/// A Jet has three directions, so each run gives three slopes.
bool Tape::slopes(std::span<const double> variables, std::span<double> result) const {
  auto& jets = std::get<std::vector<Jet>>(slots_[thread_index()]);
  constexpr std::array directions{&Jet::dx, &Jet::dy, &Jet::dt};
  const auto seed = [&](std::size_t first, double with) {
    for (std::size_t k = first; k < std::min(first + 3, variables.size()); ++k)
      jets[k].*directions[k % 3] = with;
  };
  seed(0, 0);
  for (std::size_t first = 0; first < result.size(); first += 3) {
    std::uint64_t branches = 0;
    seed(first + 3, 1);
    const Jet jet = run<Jet>(variables, &branches);
    seed(first + 3, 0);
    for (std::size_t k = first; k < std::min(first + 3, result.size()); ++k)
      result[k] = jet.*directions[k % 3];
  }
  seed(0, 1);
  return std::ranges::all_of(result, [](double slope) { return std::isfinite(slope); });
}

bool Tape::is_affine(std::size_t variables) const {
  std::vector<bool> has_w(constants_.size());
  std::vector<bool> has_t(constants_.size());
  has_t[2] = true;
  for (std::size_t k = 3; k < variables; ++k) has_w[k] = true;
  for (const auto& [sign, a, b, result, operation] : steps_) {
    const auto scales = [&](int w, int c) { return !has_w[w] || !(has_w[c] || has_t[c]); };
    if (sign == '?' && (has_w[a] || has_t[a])) return false;
    if (sign == '?') continue;
    const bool is_product = sign == '*' || (sign == '/' && !has_w[b]);
    if (sign != '+' && sign != '-' &&
        (is_product ? !scales(a, b) || !scales(b, a) : has_w[a] || has_w[b]))
      return false;
    has_w[result] = has_w[result] || has_w[a] || has_w[b];
    has_t[result] = has_t[result] || has_t[a] || has_t[b];
  }
  return true;
}

bool Tape::may_jump(std::size_t variables) const {
  std::vector<bool> varies(constants_.size());
  for (std::size_t k = 2; k < variables; ++k) varies[k] = true;
  for (const auto& [sign, a, b, result, operation] : steps_) {
    if (sign == '?' || !(varies[a] || varies[b])) continue;
    const std::string name = operation != nullptr ? operation->name : "";
    if (sign == '<' || sign == '>' || name == "sign" || name == "floor" || name == "ceil")
      return true;
    varies[result] = true;
  }
  return false;
}

template double Tape::run(std::span<const double>, std::uint64_t*) const;
template Jet Tape::run(std::span<const double>, std::uint64_t*) const;

}  // namespace elsa
