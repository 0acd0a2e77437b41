// This file holds the list of the metadata fields that pass, by libvips' names for them.
#include "photographs/tags.hpp"

#include <algorithm>
#include <set>

namespace xbin::cli::photographs {
namespace {

bool matches(const std::string& field, std::initializer_list<const char*> patterns) {
  return std::ranges::any_of(patterns, [&](const char* pattern) {
    return g_pattern_match_simple(pattern, field.c_str());
  });
}

/// Returns whether the field is kept. The EXIF block as a whole is safe to keep, because libvips
/// rebuilds it from only those tags that still have a field of their own.
bool isListed(const std::string& field, bool withTags) {
  if (matches(field, {VIPS_META_ICC_NAME, VIPS_META_RESOLUTION_UNIT, "delay", "loop"})) return true;
  return withTags && matches(field, {VIPS_META_EXIF_NAME,
                                     "exif-ifd0-Artist",
                                     "exif-ifd0-Copyright",
                                     "exif-ifd0-DateTime",
                                     "exif-ifd0-ImageDescription",
                                     "exif-ifd0-Make",
                                     "exif-ifd0-Model",
                                     "exif-ifd0-Software",
                                     "exif-ifd2-*ApertureValue",
                                     "exif-ifd2-ColorSpace",
                                     "exif-ifd2-DateTime*",
                                     "exif-ifd2-ExifVersion",
                                     "exif-ifd2-Exposure*",
                                     "exif-ifd2-FNumber",
                                     "exif-ifd2-Flash",
                                     "exif-ifd2-Focal*",
                                     "exif-ifd2-ISOSpeed*",
                                     "exif-ifd2-Lens*",
                                     "exif-ifd2-MeteringMode",
                                     "exif-ifd2-OffsetTime*",
                                     "exif-ifd2-ShutterSpeedValue",
                                     "exif-ifd2-SubSecTime*",
                                     "exif-ifd2-WhiteBalance",
                                     "exif-ifd3-GPS*",
                                     "exif-ifd4-InteroperabilityIndex",
                                     "png-comment-*-Author",
                                     "png-comment-*-Copyright",
                                     "png-comment-*-Description",
                                     "png-comment-*-Title"});
}

/// Returns what a user would call the field, or null if it only describes how the file is stored.
const char* subjectOf(const std::string& field) {
  if (field == "jpeg-thumbnail-data") return "the thumbnail";
  if (matches(field, {"exif-ifd3-*"})) return "the location";
  const bool isStorage = matches(
      field, {"exif-ifd1-*", "exif-*Resolution*", "exif-*Orientation", "exif-*YCbCr*",
              "exif-*Version", "exif-*Dimension", "exif-*ColorSpace", "exif-*Configuration"});
  const bool isTag = matches(field, {"exif-ifd*", "png-comment-*", "gif-comment", "xmp-data",
                                     "iptc-data", "photoshop-data", "image-description"});
  return isTag && !isStorage ? "tags" : nullptr;
}

std::vector<std::string> fieldsOf(const VImage& image) {
  const std::unique_ptr<gchar*, decltype(&g_strfreev)> names(
      vips_image_get_fields(image.get_image()), g_strfreev);
  return {names.get(), names.get() + g_strv_length(names.get())};
}

}  // namespace

void removeUnlistedFields(VImage& image, bool withTags) {
  // The size, the depth and the resolution are fields too, but cannot be removed.
  for (const std::string& field : fieldsOf(image)) {
    if (!isListed(field, withTags)) image.remove(field.c_str());
  }
}

std::vector<std::string> unlistedFields(const VImage& image, bool withTags) {
  std::set<std::string> subjects;
  for (const std::string& field : fieldsOf(image)) {
    const char* subject = isListed(field, withTags) ? nullptr : subjectOf(field);
    if (subject != nullptr) subjects.insert(subject);
  }
  const bool losesTags = subjects.erase("tags") > 0;
  std::vector<std::string> entries(subjects.begin(), subjects.end());
  if (losesTags) entries.emplace_back(withTags ? "some tags" : "the tags");
  return entries;
}

}  // namespace xbin::cli::photographs
