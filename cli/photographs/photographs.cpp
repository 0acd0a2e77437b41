// This file implements Media for photographs. A photograph is decoded once, whole, and is then
// filtered in place.
#include "photographs/photographs.hpp"

#include <algorithm>
#include <optional>

#include "files/input_file.hpp"
#include "photographs/encoder.hpp"
#include "photographs/pixels.hpp"
#include "photographs/tags.hpp"
#include "text.hpp"

namespace xbin::cli::photographs {
namespace {

/// Pages of one size are held in memory as one image, each below the one before.
struct Pages {
  VImage pixels;
  /// This is the height of one page.
  int height = 0;
  std::vector<double> times;
};

class Page final : public Picture {
 public:
  Page(const Pages& pages, int index) : pixels_(pages.pixels), top_(index * pages.height) {
    view.frame = frameOf(pixels_, top_, pages.height);
    time = pages.times[index];
  }

  video::Frame result() override { return view.frame; }

  const vision::View& appearance() override {
    if (!isCmyk(pixels_)) return view;
    if (rgb_.is_null()) {
      rgb_ =
          inSrgb(pixels_.crop(0, top_, view.frame.width, view.frame.height).invert()).copy_memory();
      rgbView_.frame = frameOf(rgb_, 0, view.frame.height);
    }
    return rgbView_;
  }

 private:
  VImage pixels_;
  int top_;
  VImage rgb_;
  vision::View rgbView_;
};

/// A PagePass returns the pages one by one. CMYK pixels stay inverted for as long as it lives,
/// because frameOf() needs them so.
template <class Base>
class PagePass : public Base {
 public:
  explicit PagePass(Pages pages) : pages_(std::move(pages)) {
    clearInvisible(pages_.pixels);
    invertCmyk();
  }
  ~PagePass() override { invertCmyk(); }

  std::unique_ptr<Picture> next() override {
    if (next_ * pages_.height == pages_.pixels.height()) return nullptr;
    return std::make_unique<Page>(pages_, next_++);
  }

 protected:
  Pages pages_;

 private:
  void invertCmyk() const {
    if (isCmyk(pages_.pixels)) invertInPlace(pages_.pixels);
  }

  int next_ = 0;
};

/// Pages are filtered in place, so a PageWriter has nothing to do until finish() encodes them all.
class PageWriter final : public PagePass<WritingPass> {
 public:
  PageWriter(Pages pages, const Format& format, const Encoder& encoder, std::filesystem::path file)
      : PagePass(std::move(pages)), format_(format), encoder_(encoder), file_(std::move(file)) {}

  void write(std::unique_ptr<Picture> /*picture*/) override {}

  void finish() override try {
    clearInvisible(pages_.pixels);
    VImage image = isCmyk(pages_.pixels) ? pages_.pixels.invert() : pages_.pixels;
    if (image.has_alpha() && !format_.alpha) {
      const double white = image.format() == VIPS_FORMAT_UCHAR ? 255 : 65535;
      image = image.flatten(VImage::option()->set("background", white)->set("max_alpha", white));
    }
    image = image.copy();
    image.set(VIPS_META_PAGE_HEIGHT, pages_.height);
    encoder_.write(image, file_);
  } catch (const vips::VError& error) {
    throw std::runtime_error("Its output cannot be written" + detailOf(error) + ".");
  }

 private:
  const Format& format_;
  Encoder encoder_;
  std::filesystem::path file_;
};

class Photograph final : public Media {
 public:
  explicit Photograph(const std::filesystem::path& path)
      : source_(path), coding_(codingOf(source_)), header_(source_.header()) {}

  Description describe() const override {
    const bool isSideways = vips_image_get_orientation_swap(header_.get_image()) != 0;
    return {.width = isSideways ? header_.height() : header_.width(),
            .height = isSideways ? header_.width() : header_.height(),
            .moves = !source_.delays().empty(),
            .seconds = times().back(),
            .format = ownEnding()};
  }

  Omissions omissions(const Target& target) const override {
    const Format& format = formatNamed(target.format);
    const std::string name = "A ." + target.format + " file";
    if (target.needsAlpha && !format.alpha)
      throw std::runtime_error(name + " cannot hold a transparent --fill-color.");
    if (std::max(header_.width(), header_.height()) > format.longestSide) {
      throw std::runtime_error(name + " cannot have a side of more than " +
                               std::to_string(format.longestSide) + " pixels.");
    }

    Omissions result = {.losses = {}, .leftOut = coding_.extras};
    if (source_.pages() > 1 && !keepsPages(format)) {
      result.losses.push_back("all but one of its " +
                              counted(source_.pages(), describe().moves ? "frame" : "page") +
                              (source_.hasUniformPages() ? "" : ", which differ in size or depth"));
    }
    if (coding_.hasUnreadFrames)
      result.losses.emplace_back("all but one of its frames, which libvips cannot read");
    if (!isFilterable(header_)) {
      result.losses.emplace_back("all that 16 bits of grey or RGB cannot hold");
    } else if (source_.bits() > format.bits) {
      result.losses.push_back("its depth of " + std::to_string(source_.bits()) + " bits");
    }
    if (format.saver == "gif" && source_.loader() != "gif")
      result.losses.emplace_back("all but 256 of its colours");
    if (coding_.colours.areLost) result.losses.emplace_back("its HDR or wide-gamut colours");

    if (header_.has_alpha() && !format.alpha) result.leftOut.emplace_back("the transparency");
    if (needsSrgb(format, target) && !isGrey())
      result.leftOut.emplace_back("the colours beyond sRGB");
    for (std::string& entry : unlistedFields(header_, format.tags && !target.anonymous)) {
      if (std::ranges::count(result.leftOut, entry) == 0)
        result.leftOut.push_back(std::move(entry));
    }
    return result;
  }

  std::unique_ptr<Pass> read() override { return std::make_unique<PagePass<Pass>>(decoded()); }

  std::unique_ptr<WritingPass> rewrite(const Target& target,
                                       const std::filesystem::path& file) override try {
    const Format& format = formatNamed(target.format);
    Pages pages = decoded();
    // The pass filters these pixels in place, so they cannot serve a later pass.
    decoded_.reset();
    VImage& pixels = pages.pixels;
    if (pixels.height() > pages.height && !keepsPages(format))
      pixels = pixels.crop(0, 0, pixels.width(), pages.height).copy_memory();
    if (needsSrgb(format, target)) pixels = inSrgb(pixels).copy_memory();
    if (target.needsAlpha && !pixels.has_alpha())
      pixels = pixels.bandjoin(pixels.format() == VIPS_FORMAT_UCHAR ? 255 : 65535).copy_memory();
    removeUnlistedFields(pixels, format.tags && !target.anonymous);
    const Encoder encoder(format, source_, coding_, pixels);
    return std::make_unique<PageWriter>(std::move(pages), format, encoder, file);
  } catch (const vips::VError& error) {
    throw std::runtime_error("Its output cannot be written" + detailOf(error) + ".");
  }

 private:
  /// Returns the ending of the input's real format, or that of TIFF or PNG if it cannot be written.
  std::string ownEnding() const {
    const Format* named = findFormat(endingOf(source_.path()));
    if (named != nullptr && named->saver == source_.loader()) return endingOf(source_.path());
    const Format* own = formatSavedBy(source_.loader());
    return own != nullptr ? own->endings[0] : source_.pages() > 1 ? "tif" : "png";
  }

  bool keepsPages(const Format& format) const {
    return source_.hasUniformPages() && (describe().moves ? format.animation : format.pages);
  }

  bool isGrey() const { return header_.bands() < 3; }

  /// Returns whether the pixels must be converted to sRGB, because the output cannot hold the
  /// input's colour space or profile.
  bool needsSrgb(const Format& format, const Target& target) const {
    if (isCmyk(header_)) return !format.cmyk || target.needsAlpha;
    const bool hasProfile =
        header_.get_typeof(VIPS_META_ICC_NAME) != 0 || !coding_.colours.profile.empty();
    // A profile for grey is invalid once the pixels are RGB.
    return hasProfile && (!format.profile || (isGrey() && !format.grey));
  }

  /// Returns the time in seconds at which each page begins, and then that at which the last one
  /// ends.
  std::vector<double> times() const {
    const std::vector delays = source_.delays();
    std::vector<double> times(source_.pages() + 1);
    for (int i = 0; i < source_.pages(); ++i)
      times[i + 1] = times[i] + (delays.empty() ? 1 : std::max(delays[i], 10) / 1000.0);
    return times;
  }

  const Pages& decoded() {
    if (decoded_) return *decoded_;
    VImage pixels = madeFilterable(source_.decode()).copy_memory();
    if (const std::vector<std::uint8_t>& profile = coding_.colours.profile; !profile.empty())
      vips_image_set_blob_copy(pixels.get_image(), VIPS_META_ICC_NAME, profile.data(),
                               profile.size());
    return decoded_.emplace(Pages{pixels, describe().height, times()});
  }

  Source source_;
  Coding coding_;
  VImage header_;
  std::optional<Pages> decoded_;
};

}  // namespace

void initialise(int threads) {
  if (VIPS_INIT("xbinomial") != 0) throw std::runtime_error("libvips cannot start" + detailOf({}));
  // libvips' cache of results is turned off, since the pixels are changed in place.
  vips_cache_set_max(0);
  // libvips 8.14 and early 8.15 lose a worker's error if another worker finishes first. A file that
  // is damaged near its end would then pass, with whatever its memory held before as pixels.
  const bool losesErrors = vips_version(0) == 8 && vips_version(1) < 16;
  vips_concurrency_set(losesErrors ? 1 : threads);
  // libvips' warnings are dropped. They name no file, and those that matter also come as errors.
  g_log_set_handler(
      "VIPS", G_LOG_LEVEL_WARNING, [](const gchar*, GLogLevelFlags, const gchar*, gpointer) {},
      nullptr);
}

Content probe(const std::filesystem::path& path) {
  const std::string loader = loaderFor(path);
  if (loader.empty()) return Content::Unknown;
  const bool mayMove = loader == "png" || (loader == "gif" && framesInGif(path) > 1) ||
                       (loader == "jpeg" && endingOf(path).starts_with("mj"));
  return mayMove ? Content::PerhapsAnimated : Content::Photograph;
}

std::unique_ptr<Media> open(const std::filesystem::path& path) {
  return std::make_unique<Photograph>(path);
}

}  // namespace xbin::cli::photographs
