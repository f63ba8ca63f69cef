#include "apps/store/annex.hpp"

#include <fmt/format.h>

#include <sstream>

namespace elsa {
namespace {

const std::string said_key = "+said ";
const std::string part_key = "+part ";

template <class... Numbers>
void read_numbers(const std::string& text, Numbers&... numbers) {
  std::istringstream in(text);
  if (!(in >> ... >> numbers)) throw std::invalid_argument("the checkpoint is damaged");
}

}  // namespace

void add_annex(const RunState& state, Fingerprint& entries) {
  for (const auto& [name, text] : state.said) entries[said_key + name] = text;
  if (const auto& [rate, distance, peaks] = state.steadiness; distance >= 0) {
    entries["+steadiness"] = fmt::format("{} {} {}", std::min(distance, 1e300), peaks[0], peaks[1]);
    if (peaks[2] > 0) entries["+temperature peak"] = fmt::format("{}", peaks[2]);
  }
  if (!state.settings) return;
  entries["+damped"] = fmt::format("{} {} {:d}", state.settings->damped_start,
                                   state.settings->damped_until, state.settings->may_damp_ringing);
  for (const auto& [name, number] : state.settings->placing)
    entries[part_key + name] = std::to_string(number);
}

void take_annex(Fingerprint& entries, RunState& state) {
  RunState::Settings settings;
  Steadiness& steadiness = state.steadiness;
  for (const auto& [key, text] : entries) {
    if (key.starts_with(said_key)) state.said[key.substr(said_key.size())] = text;
    if (key.starts_with(part_key))
      read_numbers(text, settings.placing[key.substr(part_key.size())]);
    if (key == "+damped")
      read_numbers(text, settings.damped_start, settings.damped_until, settings.may_damp_ringing);
    if (key == "+temperature peak") read_numbers(text, steadiness.peaks[2]);
    if (key == "+steadiness")
      read_numbers(text, steadiness.distance, steadiness.peaks[0], steadiness.peaks[1]);
  }
  if (entries.contains("+damped")) state.settings = settings;
  std::erase_if(entries, [](const auto& entry) { return entry.first.starts_with('+'); });
}

}  // namespace elsa
