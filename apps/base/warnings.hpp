// Doubts about a result. Each is said once, on standard error, and kept for the page.
#pragma once

#include <functional>
#include <map>
#include <string>

namespace elsa {

/// On standard error, in place of any bar of progress.
void say(const std::string& line);

/// Only the first of each kind counts.
void warn(const std::string& kind, const std::string& text);

/// The same for a `note:`, which casts no doubt.
void remark(const std::string& kind, const std::string& text);

/// A picture never stops a run: if it fails, that is a remark.
void try_to_draw(const std::function<void()>& draw);

/// By "warning" or "remark", a space, and the kind.
const std::map<std::string, std::string>& all_said();

}  // namespace elsa
