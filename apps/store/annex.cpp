#include "apps/store/checkpoint.hpp"

#include <fmt/format.h>

#include <sstream>

namespace elsa {
namespace {

const std::string warning_key = "+said warning ";
const std::string note_key = "+said remark ";
const std::string part_key = "+part ";
const std::map<Status, std::string> statuses{
    {Status::running, "+running"}, {Status::stopped, "+stopped"}, {Status::finished, "+finished"}};

template <class... Numbers>
void read_numbers(const std::string& text, Numbers&... numbers) {
  std::istringstream in(text);
  if (!(in >> ... >> numbers)) throw std::invalid_argument("the checkpoint is damaged");
}

}  // namespace

Fingerprint with_annex(const Checkpoint& checkpoint) {
  Fingerprint entries = checkpoint.fingerprint;
  for (const auto& [kind, topic, text] : checkpoint.state.doubts)
    entries[(kind == Doubt::Kind::warning ? warning_key : note_key) + topic] = text;
  if (const auto& [rate, distance, peaks] = checkpoint.state.steadiness; distance >= 0) {
    entries["+steadiness"] = fmt::format("{} {} {}", std::min(distance, 1e300), peaks[0], peaks[1]);
    if (peaks[2] > 0) entries["+temperature peak"] = fmt::format("{}", peaks[2]);
  }
  if (statuses.contains(checkpoint.status))
    entries[statuses.at(checkpoint.status)] = checkpoint.reason;
  if (!checkpoint.start.empty()) entries["+start"] = checkpoint.start;
  if (checkpoint.kept.has_field) entries["+field"] = "";
  if (checkpoint.kept.has_walls_of_format_1) entries["+walls of format 1"] = "";
  if (!checkpoint.settings) return entries;
  const auto& [placing, start, until, may_damp] = *checkpoint.settings;
  entries["+damped"] = fmt::format("{} {} {:d}", start, until, may_damp);
  for (const auto& [name, number] : placing) entries[part_key + name] = std::to_string(number);
  return entries;
}

void take_annex(const Fingerprint& entries, Checkpoint& checkpoint) {
  Checkpoint::Settings settings;
  std::vector<Doubt>& doubts = checkpoint.state.doubts;
  Steadiness& steadiness = checkpoint.state.steadiness;
  for (const auto& [key, text] : entries) {
    if (!key.starts_with('+')) checkpoint.fingerprint[key] = text;
    if (key.starts_with(warning_key))
      doubts.push_back({Doubt::Kind::warning, key.substr(warning_key.size()), text});
    if (key.starts_with(note_key))
      doubts.push_back({Doubt::Kind::note, key.substr(note_key.size()), text});
    if (key.starts_with(part_key))
      read_numbers(text, settings.placing[key.substr(part_key.size())]);
    if (key == "+start") checkpoint.start = text;
    if (key == "+damped")
      read_numbers(text, settings.damped_start, settings.damped_until, settings.may_damp_ringing);
    if (key == "+temperature peak") read_numbers(text, steadiness.peaks[2]);
    if (key == "+steadiness")
      read_numbers(text, steadiness.distance, steadiness.peaks[0], steadiness.peaks[1]);
  }
  if (entries.contains("+damped")) checkpoint.settings = settings;
  checkpoint.kept.has_field = entries.contains("+field");
  checkpoint.kept.has_walls_of_format_1 = entries.contains("+walls of format 1");
  checkpoint.status = Status::unknown;
  for (const auto& [status, key] : statuses) {
    if (!entries.contains(key)) continue;
    checkpoint.status = status;
    checkpoint.reason = entries.at(key);
  }
}

}  // namespace elsa
