// This file calls libvips' loaders, and works around their quirks.
#include "photographs/source.hpp"

#include <algorithm>
#include <sstream>

#include "media.hpp"
#include "text.hpp"

namespace xbin::cli::photographs {
namespace {

/// libvips reads "[...]" in a file's name as options, but not in the name of a source.
vips::VSource sourceAt(const std::filesystem::path& path) {
  return vips::VSource::new_from_file(path.c_str());
}

void checkSize(const VImage& page, int pages) {
  if (1.0 * page.width() * page.height() * pages <= kMostPixels) return;
  throw std::runtime_error("It has " + (pages > 1 ? std::to_string(pages) + " pages of " : "") +
                           sizeText(page.width(), page.height()) + " pixels, and the limit is " +
                           std::to_string(kMostPixels / 1'000'000) + " megapixels.");
}

/// Copies a HEIF into memory with its profile and EXIF block. In libvips 8.14, those two are
/// otherwise freed together with the loader.
VImage heifInMemory(const VImage& loaded) {
  VImage image = loaded.copy_memory();
  for (const char* name : {VIPS_META_ICC_NAME, VIPS_META_EXIF_NAME}) {
    if (loaded.get_typeof(name) == 0) continue;
    std::size_t length = 0;
    const void* data = loaded.get_blob(name, &length);
    vips_image_set_blob_copy(image.get_image(), name, data, length);
  }
  // Setting the EXIF block brings back its orientation, but libheif has rotated the pixels already.
  vips_autorot_remove_angle(image.get_image());
  return image;
}

}  // namespace

std::string loaderFor(const std::filesystem::path& path) {
  const char* type = vips_foreign_find_load_source(sourceAt(path).get_source());
  vips_error_clear();
  if (type == nullptr) return {};
  const std::string operation = vips_nickname_find(g_type_from_name(type));
  const std::string name = operation.substr(0, operation.find("load"));
  // The matrix loader would accept any text that begins with numbers, and ImageMagick would accept
  // videos.
  return name == "matrix" || name == "magick" ? "" : name;
}

std::string detailOf(const vips::VError& error) {
  std::istringstream lines(error.what());
  vips_error_clear();
  for (std::string line; std::getline(lines, line);) {
    // All threads share libvips' error buffer, and loading even an intact HEIF leaves "bad seek" in
    // it.
    if (line.find("bad seek") == std::string::npos) return " (" + line + ")";
  }
  return "";
}

int integerField(const VImage& image, const char* name, int otherwise) {
  return image.get_typeof(name) == G_TYPE_INT ? image.get_int(name) : otherwise;
}

int framesInGif(const std::filesystem::path& path) try {
  return integerField(VImage::gifload_source(sourceAt(path)), "n-pages", 1);
} catch (const vips::VError&) {
  vips_error_clear();
  return 1;
}

Source::Source(std::filesystem::path path) : path_(std::move(path)), loader_(loaderFor(path_)) {
  try {
    header_ = load(/*allPages=*/false);
  } catch (const vips::VError& error) {
    throw std::runtime_error("It is damaged or cut short, or cannot be decoded" + detailOf(error) +
                             ".");
  }
  // In JPEG 2000, the further pages are smaller copies of the first.
  if (loader_ == "jp2k") header_.remove("n-pages");
  checkSize(header_, 1);
  if (pages() == 1) return;
  try {
    hasUniformPages_ = load(/*allPages=*/true).height() == std::int64_t{header_.height()} * pages();
  } catch (const vips::VError&) {
    vips_error_clear();
    hasUniformPages_ = false;
  }
  if (hasUniformPages_) checkSize(header_, pages());
}

std::vector<int> Source::delays() const {
  if (pages() == 1 || !hasUniformPages_ || header_.get_typeof("delay") == 0) return {};
  std::vector delays = header_.get_array_int("delay");
  delays.resize(pages());
  return delays;
}

int Source::bits() const {
  const int stored = 8 * static_cast<int>(vips_format_sizeof(header_.format()));
  if (stored != 16) return stored;
  // The field was called heif-bitdepth before libvips 8.15.
  return integerField(header_, "bits-per-sample", integerField(header_, "heif-bitdepth", stored));
}

VImage Source::load(bool allPages) const {
  VImage image;
  vips::VOption* options = VImage::option()
                               ->set("out", &image)
                               ->set("access", VIPS_ACCESS_SEQUENTIAL)
                               ->set("fail_on", VIPS_FAIL_ON_ERROR);
  if (allPages) options->set("n", -1);
  const vips::VSource source = sourceAt(path_);
  if (loader_.empty()) {
    // ImageMagick is given the bytes and not the name, since it interprets parts of a name as
    // commands.
    const std::unique_ptr<VipsArea, decltype(&vips_area_unref)> bytes(
        VIPS_AREA(vips_source_map_blob(source.get_source())), vips_area_unref);
    if (!bytes) throw vips::VError();
    VImage::call("magickload_buffer",
                 options->set("buffer", reinterpret_cast<VipsBlob*>(bytes.get())));
  } else {
    VImage::call((loader_ + "load_source").c_str(), options->set("source", source));
  }
  return image.copy();
}

VImage Source::decode() const try {
  const int count = hasUniformPages_ ? pages() : 1;
  VImage stored = loader_ == "heif" ? heifInMemory(load(count > 1)) : load(count > 1).copy_memory();
  if (vips_image_get_orientation(stored.get_image()) == 1) return stored;
  std::vector<VImage> upright(count);
  for (int page = 0; page < count; ++page)
    upright[page] =
        stored.crop(0, page * header_.height(), stored.width(), header_.height()).autorot();
  return VImage::arrayjoin(upright, VImage::option()->set("across", 1)).copy_memory();
} catch (const vips::VError& error) {
  throw std::runtime_error("It is damaged or cut short" + detailOf(error) + ".");
}

}  // namespace xbin::cli::photographs
