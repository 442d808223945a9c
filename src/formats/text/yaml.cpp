// Builds settings from yaml-cpp's events. Its own tree would keep duplicate keys and allow aliases that never end.
#include "formats/text/yaml.hpp"

#include <fmt/format.h>
#include <yaml-cpp/emitter.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "formats/text/input.hpp"

namespace lcse {
namespace {

using Kind = Setting::Kind;

void name_items(Setting& setting) {
  if (setting.kind != Kind::list) return;
  for (Setting& item : setting.children) {
    item.key = setting.key.substr(0, limits::name_bytes);
    name_items(item);
  }
}

/// Refuses duplicate keys, and replaces `<<` by those of its entries that the map lacks.
void finish_map(Setting& map) {
  std::map<std::string, int> lines;
  for (const Setting& entry : map.children) {
    const auto [first, fresh] = lines.emplace(entry.key, entry.line);
    if (!fresh)
      entry.fail(fmt::format("{} is given twice, first on line {}; keep one", in_quotes(entry.key), first->second));
  }
  const Setting* merge = map.find("<<");
  if (merge == nullptr) return;
  const Setting merged = *merge;
  std::erase_if(map.children, [](const Setting& entry) { return entry.key == "<<"; });
  for (const Setting& other : merged.items()) {
    for (const Setting& entry : other.entries("{key: value}")) {
      if (lines.emplace(entry.key, entry.line).second) map.children.push_back(entry);
    }
  }
}

class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(const std::string& source) : file_(std::make_shared<std::string>(source)) {}

  [[nodiscard]] Setting at(const YAML::Mark& mark, Kind kind = Kind::empty) const {
    return {kind, "", "", {}, file_, std::max(mark.line, 0) + 1};
  }
  Setting take_document() { return std::exchange(document_, {}); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { add(at(mark), anchor); }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto target = anchors_.find(anchor);
    if (target == anchors_.end()) at(mark).fail("this alias refers to a value that holds it; write the value out");
    Setting copy = counted_copy(target->second, at(mark));
    copy.line = at(mark).line;
    add(std::move(copy), YAML::NullAnchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Setting setting = at(mark, Kind::scalar);
    setting.scalar = value;
    add(std::move(setting), anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(at(mark, Kind::list), anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(at(mark, Kind::map), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Setting setting;
    YAML::anchor_t anchor;
    std::optional<Setting> key;  // of the entry whose value comes next
  };

  static void check_depth(std::size_t depth, const Setting& place) {
    if (depth < limits::nesting) return;
    place.fail(fmt::format("nested deeper than the limit of {} levels; check the brackets", limits::nesting));
  }

  /// Long texts count as several values, so that the limit bounds memory.
  void count(const Setting& setting, const Setting& place) {
    values_ += 1 + (setting.scalar.size() + setting.key.size()) / 64;
    if (values_ <= limits::values) return;
    place.fail(fmt::format("past the limit of {} values, with aliases written out; shorten the file", limits::values));
  }

  void count_tree(const Setting& setting, std::size_t depth, const Setting& place) {
    check_depth(depth, place);
    count(setting, place);
    for (const Setting& child : setting.children) count_tree(child, depth + 1, place);
  }

  Setting counted_copy(const Setting& setting, const Setting& place) {
    count_tree(setting, open_.size(), place);
    return setting;
  }

  void open(Setting setting, YAML::anchor_t anchor) {
    check_depth(open_.size(), setting);
    open_.push_back({std::move(setting), anchor, std::nullopt});
  }

  void close() {
    Open last = std::move(open_.back());
    open_.pop_back();
    if (last.key) last.key->fail("this key has no value; check the brackets and quotes");
    if (last.setting.is_map()) finish_map(last.setting);
    add(std::move(last.setting), last.anchor);
  }

  void add(Setting setting, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = counted_copy(setting, setting);
    if (open_.empty()) {
      document_ = std::move(setting);
      return;
    }
    Open& parent = open_.back();
    if (parent.setting.is_map() && !parent.key) {
      if (!setting.is_scalar()) setting.fail("expected a name as the key here; check the commas, or put it in quotes");
      parent.key = std::move(setting);
      return;
    }
    if (parent.key) {
      setting.key = std::move(parent.key->scalar);
      setting.line = parent.key->line;
      parent.key.reset();
      name_items(setting);
    }
    count(setting, setting);
    parent.setting.children.push_back(std::move(setting));
  }

  std::shared_ptr<const std::string> file_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Setting> anchors_;
  std::size_t values_ = 0;
  Setting document_;
};

/// Refuses what yaml-cpp would misread, or would take much memory to scan: it holds all tokens of an open bracket.
void check_text(const std::string& text, const TreeBuilder& builder) {
  YAML::Mark mark;
  std::size_t separators = 0;
  for (const char c : text) {
    if (c == '\n') ++mark.line;
    if (c == '\0' || c == '\x04') builder.at(mark).fail("this is not a text file; name a YAML file");
    if ((c == '[' || c == '{' || c == ',' || c == ':') && ++separators > limits::values) {
      builder.at(mark).fail(fmt::format("past the limit of {} values; shorten the file", limits::values));
    }
  }
}

}  // namespace

Setting parse_yaml(const std::string& text, const std::string& source) {
  TreeBuilder builder(source);
  check_text(text, builder);
  std::istringstream stream(text);
  try {
    YAML::Parser parser(stream);
    parser.HandleNextDocument(builder);
    Setting document = builder.take_document();
    if (document.is_empty()) builder.at({}).fail("the file holds no settings; check that it is the right one");
    for (int extra = 0; parser.HandleNextDocument(builder); ++extra) {
      const Setting more = builder.take_document();
      if (more.is_empty() && extra == 0) continue;  // a closing "---"
      more.fail("more text follows the end of the document; check the indentation and brackets, and remove any '---'");
    }
    return document;
  } catch (const YAML::Exception& error) {
    if (const std::size_t at = text.find("\u00a0"); at != std::string::npos) {
      YAML::Mark mark;
      mark.line = static_cast<int>(std::count(text.begin(), text.begin() + at, '\n'));
      builder.at(mark).fail("not valid YAML, and this line has a no-break space; replace it with a plain space");
    }
    builder.at(error.mark)
        .fail(fmt::format("not valid YAML ({}); check the brackets, quotes and indentation (spaces, "
                          "not tabs) here and on the line before",
                          error.msg));
  }
}

std::string yaml_scalar(const std::string& text) {
  YAML::Emitter out;
  if (text.find_first_of("?:[]{}<") != std::string::npos || text.find_first_of("0123456789-") == 0)
    out << YAML::DoubleQuoted;
  out << YAML::Flow << YAML::BeginSeq << text << YAML::EndSeq;
  return {out.c_str() + 1, out.size() - 2};
}

}  // namespace lcse
