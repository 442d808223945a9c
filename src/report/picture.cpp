#include "report/picture.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/case_conv.hpp>

#include "report/picture_writers.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse {

std::vector<Picture::Place> outline_of(const Picture::Box& box) {
  const Picture::Place far = box.corner + box.size;
  return {box.corner, {far.real(), box.corner.imag()}, far, {box.corner.real(), far.imag()}, box.corner};
}

PictureFormat picture_format(const std::filesystem::path& path) {
  const std::string ending = boost::to_lower_copy(path.extension().string());
  if (ending == ".svg" || ending.empty()) return PictureFormat::svg;
  if (ending == ".pdf") return PictureFormat::pdf;
  if (ending == ".png") return PictureFormat::png;
  throw InputError(fmt::format("{}: a picture cannot be written as {}; end its name in .svg, .pdf or .png",
                               printable(path.string()), in_quotes(ending)));
}

std::string render(const Picture& picture, PictureFormat format) {
  if (format == PictureFormat::pdf) return pdf_of(picture);
  return format == PictureFormat::png ? png_of(picture) : svg_of(picture);
}

void write_picture(const std::filesystem::path& path, const Picture& picture) {
  write_text(path, render(picture, picture_format(path)));
}

}  // namespace lcse
