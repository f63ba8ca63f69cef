// HTML pages that need no network. Every text is escaped here.
#pragma once

#include "apps/common/text_table.hpp"
#include "apps/draw/plot.hpp"

namespace elsa {

struct Image {
  std::string file;
  std::string description;
  bool wide = false;
};

struct FilmFrame {
  std::string label;
  std::vector<Image> images;
};

class Page {
 public:
  Page(std::string title, Path folder) : title_(std::move(title)), folder_(std::move(folder)) {}

  void heading(const std::string& text);
  void subheading(const std::string& text);
  void paragraph(const std::string& text);
  void warning(const std::string& text);
  void code(const std::string& text);
  void link(const std::string& file, const std::string& text);
  void table(const TextTable& table) { body_ += to_html(table); }
  void definitions(const std::vector<std::pair<std::string, std::string>>& entries);

  /// Draws them into the page's folder.
  void plots(const std::vector<Plot>& plots);
  void images(const std::vector<Image>& images);

  /// With a slider, which starts at the last frame.
  void film(const std::vector<FilmFrame>& frames);

  /// As index.html.
  void write() const;

 private:
  std::string title_;
  Path folder_;
  std::string opening_;  ///< what came before the first heading
  std::string body_;
  std::vector<std::string> headings_;
};

}  // namespace elsa
