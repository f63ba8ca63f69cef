#include "apps/pages/page.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <utility>

#include "apps/base/files.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

std::string tagged(const std::string& tag, const std::string& text, const std::string& kind = "") {
  return fmt::format("<{0}{1}>{2}</{0}>\n", tag,
                     kind.empty() ? "" : fmt::format(" class=\"{}\"", kind), escape_xml(text));
}

std::string url_of(const std::string& file) {
  std::string url;
  for (const char c : file)
    url += is_alnum_or(c, "/.-_=") ? std::string(1, c) : fmt::format("%{:02X}", c & 0xFF);
  return url;
}

std::string anchor(const std::string& file, const std::string& text) {
  return fmt::format("<a href=\"{}\">{}</a>", file == "#" ? file + url_of(text) : url_of(file),
                     escape_xml(text));
}

std::string figure(const Image& image, const std::string& caption_html = "") {
  return fmt::format("<figure{}><img src=\"{}\" alt=\"{}\">{}</figure>\n",
                     image.wide ? " class=\"wide\"" : "", url_of(image.file),
                     escape_xml(image.description), caption_html);
}

long milliseconds_now() {
  return std::chrono::system_clock::now().time_since_epoch() / std::chrono::milliseconds(1);
}

/// A page that is opened from a file cannot import modules, so they are joined into one.
std::string page_script() {
  std::string script;
  for (const auto& [path, text] : embedded_files()) {
    if (!path.starts_with("pages/viewer/") || !path.ends_with(".js")) continue;
    for (const std::string& line : split(text, '\n')) {
      if (!line.starts_with("import "))
        script += line.substr(line.starts_with("export ") ? 7 : 0) + '\n';
    }
  }
  return "<script type=\"module\">\n" + script + "start();\n</script>\n";
}

}  // namespace

void Page::heading(const std::string& text) {
  add(fmt::format("<h2 id=\"part-{}\">{}</h2>\n", ++headings_, escape_xml(text)));
  contents_ += fmt::format("<li><a href=\"#part-{}\">{}</a></li>\n", headings_, escape_xml(text));
}

void Page::subheading(const std::string& text) {
  add(fmt::format("<h3 id=\"{0}\">{1}</h3>\n", url_of(text), escape_xml(text)));
}

void Page::paragraph(const std::string& text) { add(tagged("p", text)); }
void Page::aside(const std::string& text) { add(tagged("p", text, "aside")); }
void Page::warning(const std::string& text) { add(tagged("p", text, "warning")); }
void Page::code(const std::string& text) { add(tagged("pre", text)); }

void Page::link(const std::string& file, const std::string& text) {
  add(fmt::format("<p>{}</p>\n", anchor(file, text)));
}

void Page::table(const TextTable& table) {
  const auto line = [](const std::vector<std::string>& row, const char* tag) {
    std::string text = "<tr>";
    for (const std::string& cell : row)
      text += fmt::format("<{0}>{1}</{0}>", tag, escape_xml(cell));
    return text + "</tr>\n";
  };
  add("<div class=\"table\"><table>\n" + line(table.header, "th"));
  for (const std::vector<std::string>& row : table.rows) add(line(row, "td"));
  add("</table></div>\n");
}

void Page::definitions(const std::vector<std::pair<std::string, std::string>>& entries) {
  add("<dl>\n");
  for (const auto& [term, text] : entries) add(tagged("dt", term) + tagged("dd", text));
  add("</dl>\n");
}

void Page::cards(const std::vector<Card>& cards) {
  add("<ul class=\"cards\">\n");
  for (const auto& [name, value, meaning] : cards)
    add(fmt::format("<li>{}{}</li>\n", tagged("b", fmt::format("{} = {}", name, value)),
                    tagged("small", meaning)));
  add("</ul>\n");
}

void Page::outcomes(const std::vector<Notice>& outcomes) {
  constexpr std::array moods{"good", "bad", "neutral"};
  if (outcomes.empty()) return;
  add("<ul class=\"outcomes\">\n");
  for (const auto& [mood, word, text, aside, file] : outcomes) {
    add(fmt::format("<li>{}<span>{} {}</span></li>\n",
                    tagged("b", word, moods.at(static_cast<int>(mood))),
                    file.empty() ? escape_xml(text) : anchor(file, text), tagged("small", aside)));
  }
  add("</ul>\n");
}

void Page::comment(const std::string& text) {
  std::string block;
  bool is_code = false;
  for (const std::string& line : split(text + '\n', '\n')) {
    const bool is_blank = trimmed(line).empty();
    if (!block.empty() && (is_blank || line.starts_with("  ") != is_code))
      add(tagged(is_code ? "pre" : "p", std::exchange(block, "")));
    is_code = line.starts_with("  ");
    if (!is_blank) block += line.substr(is_code ? 2 : 0) + '\n';
  }
}

void Page::add_drawn(const std::string& file, const std::string& description) {
  const std::string name = plot_folder_ / file;
  add(figure({name + ".svg", description},
             fmt::format("<figcaption>{} {}</figcaption>", anchor(name + ".pdf", "PDF"),
                         anchor(name + ".csv", "CSV"))));
}

void Page::images(const std::vector<Image>& images) {
  add("<div class=\"figures\">\n");
  for (const Image& image : images) add(figure(image));
  add("</div>\n");
}

void Page::viewer(const std::string& film_folder) {
  viewers_.push_back(fmt::format("<div class=\"viewer\" data-folder=\"{}\">\n{}</div>\n",
                                 url_of(film_folder), embedded("pages/viewer/viewer.html")));
  parts_.emplace_back();
}

/// A long page lists its headings, before the first of them.
std::vector<std::string> Page::parts_with_contents() const {
  std::vector<std::string> parts = parts_;
  if (headings_ > 4 && viewers_.size() != 1)  // a run's page leads with its fields
    parts[0].insert(std::min(parts[0].find("<h2 "), parts[0].size()),
                    fmt::format("<nav><ul>{}</ul></nav>\n", contents_));
  return parts;
}

void Page::write_html(const std::string& attributes) const {
  const std::vector<std::string> parts = parts_with_contents();
  std::string body;
  for (std::size_t i = 0; i < parts.size(); ++i)
    body += fmt::format("<section>\n{}</section>\n{}", parts[i],
                        i < viewers_.size() ? viewers_[i] : "");
  write_file(
      folder_ / "index.html",
      fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "{}<style>\n{}</style>\n<main{}>\n{}{}</main>\n{}</html>\n",
                  tagged("title", title_), embedded("pages/viewer/style.css"), attributes,
                  tagged("h1", title_), body,
                  viewers_.empty() && attributes.empty() ? "" : page_script()));
}

void Page::write_with_news(std::optional<double> patience) const {
  static const long run = milliseconds_now();
  const long stamp = milliseconds_now();
  std::string parts;
  for (const std::string& part : parts_with_contents()) parts += script_text(part) + ",\n";
  write_html(
      fmt::format(R"( data-news="{}" data-run="{}" data-stamp="{}")", news_file, run, stamp));
  const std::string timing =
      fmt::format("stamp: {}, patience: {:.0f}", stamp, 1000 * patience.value_or(0));
  write_data_script(folder_ / news_file,
                    fmt::format("{{run: \"{}\", {}, parts: [\n{}]}}", run, timing, parts));
  // The page of the run that this one will replace may be open too.
  const Path older = folder_.parent_path() / news_file;
  if (folder_.filename() == unfinished_folder && exists(older) && patience)
    write_data_script(older,
                      fmt::format("{{movedTo: \"{}/index.html\", {}}}", unfinished_folder, timing));
}

std::string script_text(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const bool is_special = static_cast<unsigned char>(c) < ' ' || c == '"' || c == '\\';
    quoted += is_special ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string(1, c);
  }
  return quoted + '"';
}

void write_data_script(const Path& file, const std::string& object) {
  write_file(file, fmt::format("document.currentScript.data = {};\n", object));
}

}  // namespace elsa
