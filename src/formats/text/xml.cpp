#include "formats/text/xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>
#include <string_view>

#include "formats/text/input.hpp"

namespace lcse {
namespace {

class Converter {
 public:
  Converter(const std::string& text, const std::string& source)
      : text_(text), file_(std::make_shared<std::string>(source)) {}

  /// An empty map on the line of `offset`. Offsets come in rising order.
  Setting at(std::ptrdiff_t offset) {
    offset = std::clamp(offset, counted_, std::ssize(text_));
    line_ += static_cast<int>(std::count(text_.begin() + counted_, text_.begin() + offset, '\n'));
    counted_ = offset;
    return {Setting::Kind::map, "", "", {}, file_, line_};
  }

  Setting convert(const pugi::xml_node& node, int depth) {
    Setting element = at(node.offset_debug());
    element.key = node.name();
    if (depth > limits::nesting)
      element.fail(fmt::format("nested deeper than the limit of {} levels; check the tags", limits::nesting));
    for (const pugi::xml_attribute& attribute : node.attributes()) {
      add(element, {Setting::Kind::scalar, attribute.name(), attribute.value(), {}, file_, element.line});
    }
    for (const pugi::xml_node& child : node.children()) {
      if (child.type() == pugi::node_element) {
        add(element, convert(child, depth + 1));
      } else if (child.type() != pugi::node_doctype) {
        element.scalar += child.value();
      } else if (std::string_view(child.value()).find("<!ENTITY") != std::string_view::npos) {
        at(child.offset_debug()).fail("XML entities are never expanded or fetched; write their text into the file");
      }
    }
    return element;
  }

 private:
  void add(Setting& element, Setting child) {
    if (++values_ > limits::values) {
      child.fail(fmt::format("past the limit of {} elements and attributes; shorten the file", limits::values));
    }
    element.children.push_back(std::move(child));
  }

  const std::string& text_;
  std::shared_ptr<const std::string> file_;
  std::ptrdiff_t counted_ = 0;
  int line_ = 1;
  std::size_t values_ = 0;
};

}  // namespace

Setting parse_xml(const std::string& text, const std::string& source) {
  Converter converter(text, source);
  pugi::xml_document document;
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
  if (!result) {
    converter.at(result.offset)
        .fail(fmt::format("not valid XML ({}); check the tags and quotes", result.description()));
  }
  return converter.convert(document, 0);
}

}  // namespace lcse
