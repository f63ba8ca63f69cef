// HTML pages that need no network. Every text is escaped here.
#pragma once

#include "apps/base/text.hpp"
#include "apps/draw/plot.hpp"
#include "apps/store/folder.hpp"

namespace elsa {

struct Image {
  std::string file;
  std::string description;
  bool wide = false;
};

/// A number that stands out, such as Re, with what it means.
struct Card {
  std::string name;
  std::string value;
  std::string meaning;
};

enum class Mood : std::uint8_t { good, bad, neutral };

/// An outcome, such as "ok", and what it is about.
struct Notice {
  Mood mood = Mood::neutral;
  std::string word;
  std::string text;
  std::string aside = {};
  std::string file = {};  ///< where the text leads, if anywhere
};

class Page {
 public:
  /// Its plots go into a folder within its own.
  Page(std::string title, Path folder, Path plot_folder = picture_folder)
      : title_(std::move(title)),
        folder_(std::move(folder)),
        plot_folder_(std::move(plot_folder)) {}

  void heading(const std::string& text);
  void subheading(const std::string& text);  ///< a Notice of this text and the file "#" leads to it
  void paragraph(const std::string& text);
  void aside(const std::string& text);
  void warning(const std::string& text);
  void code(const std::string& text);
  void link(const std::string& file, const std::string& text);
  void table(const TextTable& table);
  void definitions(const std::vector<std::pair<std::string, std::string>>& entries);
  void cards(const std::vector<Card>& cards);
  void outcomes(const std::vector<Notice>& outcomes);

  /// Goes before all else that the page has so far.
  void lead_with(const Page& opening) { parts_[0].insert(0, opening.parts_[0]); }

  /// Lines of prose become paragraphs, and indented lines stay as they are.
  void comment(const std::string& text);

  /// Draws them too. Without any, there is no heading either.
  template <class Drawn = Plot>
  void plots(const std::vector<Drawn>& plots, const std::string& title = "") {
    if (plots.empty()) return;
    if (!title.empty()) heading(title);
    for (const Drawn& plot : plots) draw(plot, folder_ / plot_folder_);
    add("<div class=\"figures\">\n");
    for (const Drawn& plot : plots)
      add_drawn(plot.name, plot.title + ": " + plot.y_label + " against " + plot.x_label);
    add("</div>\n");
  }

  void images(const std::vector<Image>& images);

  /// Of the film in that folder, which is relative to the page's.
  void viewer(const std::string& film_folder);

  /// As index.html.
  void write() const { write_html(""); }

  /// Also as a script, from which a page that is open renews itself. If the run goes on, it is
  /// given up for dead unless there is more news within `patience` seconds.
  void write_with_news(std::optional<double> patience) const;

 private:
  void add(const std::string& html) { parts_.back() += html; }
  void add_drawn(const std::string& file, const std::string& description);
  [[nodiscard]] std::vector<std::string> parts_with_contents() const;
  void write_html(const std::string& attributes) const;

  std::string title_;
  Path folder_;
  Path plot_folder_;
  std::vector<std::string> parts_{1};  ///< what lies before, between and after the viewers
  std::vector<std::string> viewers_;
  int headings_ = 0;
  std::string contents_;  ///< a link to each heading
};

/// A string of JSON, and so of JavaScript.
std::string script_text(const std::string& text);

/// A page that is opened from a file cannot fetch data, but can run a script that hands them over.
void write_data_script(const Path& file, const std::string& object);

}  // namespace elsa
