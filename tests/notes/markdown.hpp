// Reads the notes, for the tests that keep them true.
#pragma once

#include <regex>

#include "apps/base/text.hpp"
#include "tests/support.hpp"

namespace elsa {

struct Block {
  std::string before;  ///< the line before it
  std::string kind;
  std::vector<std::string> lines;
};

inline std::vector<Path> all_notes() {
  std::vector<Path> files{"README.md"};
  for (const auto& entry : std::filesystem::recursive_directory_iterator("notes")) {
    if (entry.path().extension() == ".md") files.push_back(entry.path());
  }
  return files;
}

inline std::vector<Block> blocks_of(const std::vector<Path>& files) {
  std::vector<Block> blocks;
  for (const Path& file : files) {
    std::string before;
    bool inside = false;
    for (const std::string& line : split(read_file(file), '\n')) {
      if (line.starts_with("```")) {
        inside = !inside;
        if (inside) blocks.push_back({before, line.substr(3), {}});
      } else if (inside) {
        blocks.back().lines.push_back(line);
      }
      before = line;
    }
  }
  return blocks;
}

/// With every run of spaces and newlines as one space.
inline std::string squeezed(const std::string& text) {
  std::string result;
  for (const char c : text) {
    if (c != ' ' && c != '\n' && c != '\t') {
      result += c;
    } else if (!result.empty() && result.back() != ' ') {
      result += ' ';
    }
  }
  return result.ends_with(' ') ? result.substr(0, result.size() - 1) : result;
}

inline std::vector<std::smatch> matches(const std::string& text, const std::regex& pattern) {
  return {std::sregex_iterator(text.begin(), text.end(), pattern), {}};
}

struct Typed {
  std::string command;
  std::string printed;
};

/// The command that adds a block's lines to the file that "<!-- append: FILE -->" names before it.
inline Typed appending(const Block& block) {
  std::string command = "cat >> " + split(block.before, ' ')[2] + " <<'END'\n";
  for (const std::string& line : block.lines) command += line + '\n';
  return {command + "END\n", ""};
}

/// A block marked "console" has commands after "$ ", each followed by what it prints.
inline std::vector<Typed> commands_of(const std::vector<Path>& files) {
  std::vector<Typed> commands;
  for (const Block& block : blocks_of(files)) {
    if (block.before.starts_with("<!-- append: ")) commands.push_back(appending(block));
    if (block.kind != "console") continue;
    for (const std::string& line : block.lines) {
      if (line.starts_with("$ ")) {
        commands.push_back({line.substr(2), ""});
      } else {
        commands.back().printed += line + '\n';
      }
    }
  }
  return commands;
}

inline bool is_of_course(const Path& note) { return note.string().starts_with("notes/lessons/"); }

}  // namespace elsa
