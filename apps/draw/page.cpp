#include "apps/draw/page.hpp"

#include <fmt/format.h>

#include <utility>

#include "apps/common/embedded.hpp"
#include "fem/io/xml.hpp"

namespace elsa {
namespace {

std::string tagged(const std::string& tag, const std::string& text) {
  return fmt::format("<{0}>{1}</{0}>\n", tag, escape_xml(text));
}

std::string figure(const Image& image, const std::string& caption_html = "") {
  return fmt::format("<figure{}><img src=\"{}\" alt=\"{}\">{}</figure>\n",
                     image.wide ? " class=\"wide\"" : "", escape_xml(image.file),
                     escape_xml(image.description), caption_html);
}

std::string row_of(const std::vector<Image>& images) {
  std::string html = "<div class=\"figures\">\n";
  for (const Image& image : images) html += figure(image);
  return html + "</div>\n";
}

}  // namespace

void Page::heading(const std::string& text) {
  if (headings_.empty()) opening_ = std::exchange(body_, "");
  headings_.push_back(text);
  body_ += fmt::format("<h2 id=\"part-{}\">{}</h2>\n", headings_.size(), escape_xml(text));
}

void Page::subheading(const std::string& text) { body_ += tagged("h3", text); }
void Page::paragraph(const std::string& text) { body_ += tagged("p", text); }
void Page::code(const std::string& text) { body_ += tagged("pre", text); }
void Page::images(const std::vector<Image>& images) { body_ += row_of(images); }

void Page::warning(const std::string& text) {
  body_ += fmt::format("<p class=\"warning\">{}</p>\n", escape_xml(text));
}

void Page::link(const std::string& file, const std::string& text) {
  body_ += fmt::format("<p><a href=\"{}\">{}</a></p>\n", escape_xml(file), escape_xml(text));
}

void Page::definitions(const std::vector<std::pair<std::string, std::string>>& entries) {
  body_ += "<dl>\n";
  for (const auto& [term, text] : entries) body_ += tagged("dt", term) + tagged("dd", text);
  body_ += "</dl>\n";
}

void Page::plots(const std::vector<Plot>& plots) {
  body_ += "<div class=\"figures\">\n";
  for (const Plot& plot : plots) {
    draw(plot, folder_);
    body_ += figure({plot.name + ".svg", plot.title},
                    fmt::format(R"(<figcaption><a href="{0}.pdf">PDF</a> <a href="{0}.csv">CSV</a>)"
                                "</figcaption>",
                                escape_xml(plot.name)));
  }
  body_ += "</div>\n";
}

void Page::film(const std::vector<FilmFrame>& frames) {
  if (frames.empty()) return;
  body_ += fmt::format(
      R"(<div class="film"><label>Time <input type="range" min="0" max="{0}" value="{0}">)"
      "<output></output></label>\n",
      frames.size() - 1);
  for (const FilmFrame& frame : frames) {
    body_ +=
        fmt::format("<div class=\"frame\" data-label=\"{}\"{}>{}</div>\n", escape_xml(frame.label),
                    &frame == &frames.back() ? "" : " hidden", row_of(frame.images));
  }
  body_ += "</div>\n";
}

void Page::write() const {
  std::string contents;
  for (std::size_t i = 0; headings_.size() > 5 && i < headings_.size(); ++i) {
    contents +=
        fmt::format("<li><a href=\"#part-{}\">{}</a></li>\n", i + 1, escape_xml(headings_[i]));
  }
  write_file(
      folder_ / "index.html",
      fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width\">\n"
                  "{}<style>\n{}</style>\n{}{}<nav><ul>{}</ul></nav>\n{}<script>\n{}</script>\n"
                  "</html>\n",
                  tagged("title", title_), embedded("page/style.css"), tagged("h1", title_),
                  opening_, contents, body_, embedded("page/film.js")));
}

}  // namespace elsa
