// What a run has to say about its result. It is collected here, and printed by whoever listens.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace elsa {

struct Doubt {
  /// A note casts no doubt, and a choice is one that the method has made.
  enum class Kind : std::uint8_t { warning, note, choice };

  Kind kind = Kind::warning;
  std::string topic;
  std::string text;
};

class Doubts {
 public:
  using Listener = std::function<void(const Doubt&)>;

  /// The listener hears each at once, also those of a topic that has come up before.
  explicit Doubts(Listener listener = nullptr) : listener_(std::move(listener)) {}

  void warn(const std::string& topic, const std::string& text) {
    add({Doubt::Kind::warning, topic, text});
  }
  void note(const std::string& topic, const std::string& text) {
    add({Doubt::Kind::note, topic, text});
  }

  void add(const Doubt& doubt) {
    if (listener_) listener_(doubt);
    keep(doubt);
  }

  /// Without a word to the listener. Only the first of each topic is kept.
  void keep(const Doubt& doubt) {
    if (std::ranges::count(all_, doubt.topic, &Doubt::topic) == 0) all_.push_back(doubt);
  }

  [[nodiscard]] std::span<const Doubt> all() const { return all_; }

 private:
  Listener listener_;
  std::vector<Doubt> all_;
};

}  // namespace elsa
