// This file reads each format's header with that format's own library.
#include "photographs/coding.hpp"

#include <jxl/decode_cxx.h>
#include <libheif/heif_cxx.h>
#include <webp/decode.h>

#include <algorithm>
#include <climits>
#include <csetjmp>
#include <cstdio>
#include <span>
#include <string_view>

// jpeglib.h must come after <cstdio>.
#include <jpeglib.h>

#include "colours/png_colours.hpp"

namespace xbin::cli::photographs {
namespace {

using Bytes = std::span<const std::uint8_t>;

/// Returns the quality from 1 to 100 whose table for luma is nearest to `table`.
int nearestJpegQuality(const JQUANT_TBL& table, jpeg_compress_struct& encoder) {
  int nearest = 0;
  int least = INT_MAX;
  for (int quality = 1; quality <= 100; ++quality) {
    jpeg_set_quality(&encoder, quality, TRUE);
    int distance = 0;
    for (int i = 0; i < DCTSIZE2; ++i) {
      // A coarser quantiser than the file's loses detail, while a finer one only costs bytes. So an
      // excess counts three times.
      const int excess = encoder.quant_tbl_ptrs[0]->quantval[i] - table.quantval[i];
      distance += excess > 0 ? 3 * excess : -excess;
    }
    if (distance <= least) std::tie(nearest, least) = std::pair(quality, distance);
  }
  return nearest;
}

void describeJpeg(const jpeg_decompress_struct& header, jpeg_compress_struct& encoder,
                  Coding& coding) {
  const jpeg_component_info& luma = header.comp_info[0];
  if (luma.quant_tbl_no < NUM_QUANT_TBLS && header.quant_tbl_ptrs[luma.quant_tbl_no] != nullptr)
    coding.jpegQuality = nearestJpegQuality(*header.quant_tbl_ptrs[luma.quant_tbl_no], encoder);
  coding.halvesChroma = header.num_components == 3 &&
                        luma.h_samp_factor >= 2 * header.comp_info[1].h_samp_factor &&
                        luma.v_samp_factor >= 2 * header.comp_info[1].v_samp_factor;
  // An MPF (Multi-Picture Format) marker announces further pictures in the file.
  for (jpeg_saved_marker_ptr marker = header.marker_list; marker != nullptr;
       marker = marker->next) {
    if (std::string_view(reinterpret_cast<char*>(marker->data), marker->data_length) == "MPF")
      coding.extras = {"a second picture, such as a gain map"};
  }
}

/// libjpeg reports an error by longjmp(), so nothing in this function may need a destructor.
void readJpegHeader(Bytes bytes, Coding& coding) {
  std::jmp_buf escape;
  jpeg_error_mgr errors = {};
  jpeg_decompress_struct decoder = {};
  jpeg_compress_struct encoder = {};
  decoder.err = encoder.err = jpeg_std_error(&errors);
  decoder.client_data = encoder.client_data = &escape;
  errors.output_message = [](j_common_ptr) {};
  errors.error_exit = [](j_common_ptr codec) {
    std::longjmp(*static_cast<std::jmp_buf*>(codec->client_data), 1);
  };
  if (setjmp(escape) == 0) {
    jpeg_create_decompress(&decoder);
    jpeg_create_compress(&encoder);
    jpeg_mem_src(&decoder, bytes.data(), bytes.size());
    jpeg_save_markers(&decoder, JPEG_APP0 + 2, sizeof "MPF" - 1);
    jpeg_read_header(&decoder, TRUE);
    describeJpeg(decoder, encoder, coding);
  }
  jpeg_destroy_compress(&encoder);
  jpeg_destroy_decompress(&decoder);
}

Compression compressionOfWebp(Bytes bytes) {
  WebPBitstreamFeatures features = {};
  WebPGetFeatures(bytes.data(), bytes.size(), &features);
  // libwebp gives 1 for lossy and 2 for lossless. It gives 0 for an animation, whose frames may
  // differ.
  return features.format == 2   ? Compression::Lossless
         : features.format == 1 ? Compression::Lossy
                                : Compression::Either;
}

bool isAnimatedJxl(Bytes bytes) {
  const JxlDecoderPtr decoder = JxlDecoderMake(nullptr);
  if (!decoder) throw std::bad_alloc();
  JxlDecoderSubscribeEvents(decoder.get(), JXL_DEC_BASIC_INFO);
  JxlDecoderSetInput(decoder.get(), bytes.data(), bytes.size());
  JxlBasicInfo info = {};
  if (JxlDecoderProcessInput(decoder.get()) == JXL_DEC_BASIC_INFO)
    JxlDecoderGetBasicInfo(decoder.get(), &info);
  return info.have_animation != 0;
}

bool isHeifSequence(Bytes bytes) {
  const auto length = static_cast<int>(std::min<std::size_t>(bytes.size(), INT_MAX));
  return heif_has_compatible_brand(bytes.data(), length, "msf1") == 1;
}

std::vector<std::uint8_t> displayP3Profile() {
  const std::unique_ptr<VipsArea, decltype(&vips_area_unref)> profile(
      VIPS_AREA(VImage::profile_load("p3")), vips_area_unref);
  const auto* bytes = static_cast<const std::uint8_t*>(profile->data);
  return {bytes, bytes + profile->length};
}

void readHeifHeader(Bytes bytes, bool hasProfile, Coding& coding) try {
  heif::Context context;
  context.read_from_memory_without_copy(bytes.data(), bytes.size());
  heif::ImageHandle image = context.get_primary_image_handle();
  const heif_image_handle* handle = image.get_raw_image_handle();
  if (image.get_number_of_thumbnails() > 0) coding.extras.emplace_back("the thumbnail");
  if (heif_image_handle_get_number_of_auxiliary_images(handle, LIBHEIF_AUX_IMAGE_FILTER_OMIT_ALPHA))
    coding.extras.emplace_back("its maps of gain or depth");

  heif_color_profile_nclx* colours = nullptr;
  heif_image_handle_get_nclx_color_profile(handle, &colours);
  if (colours == nullptr) return;
  const int primaries = colours->color_primaries;
  const int transfer = colours->transfer_characteristics;
  heif_nclx_color_profile_free(colours);
  if (hasProfile) return;
  const bool isHdr = transfer == heif_transfer_characteristic_ITU_R_BT_2100_0_PQ ||
                     transfer == heif_transfer_characteristic_ITU_R_BT_2100_0_HLG;
  if (isHdr) {
    coding.colours.areLost = true;
  } else if (primaries == heif_color_primaries_SMPTE_EG_432_1) {
    coding.colours.profile = displayP3Profile();
  } else if (primaries >= heif_color_primaries_generic_film) {
    // The lower code points are the primaries of television, which are near enough to sRGB's to
    // need no profile.
    coding.colours = coloursOfCodePoints(primaries, transfer, /*isGrey=*/false);
  }
} catch (const heif::Error& error) {
  throw std::runtime_error("It is damaged or cut short (" + error.get_message() + ").");
}

}  // namespace

Coding codingOf(const Source& source) {
  const vips::VSource file = vips::VSource::new_from_file(source.path().c_str());
  std::size_t length = 0;
  const void* data = vips_source_map(file.get_source(), &length);
  if (data == nullptr) throw std::runtime_error("It cannot be read" + detailOf({}) + ".");
  const Bytes bytes(static_cast<const std::uint8_t*>(data), length);

  Coding coding;
  if (source.loader() == "jpeg") {
    coding.compression = Compression::Lossy;
    readJpegHeader(bytes, coding);
  } else if (source.loader() == "png") {
    coding.colours = coloursOfPng(source.path());
  } else if (source.loader() == "webp") {
    coding.compression = compressionOfWebp(bytes);
    coding.halvesChroma = coding.compression == Compression::Lossy;
  } else if (source.loader() == "heif") {
    coding.compression = Compression::Lossy;
    coding.halvesChroma = true;
    coding.hasUnreadFrames = isHeifSequence(bytes);
    readHeifHeader(bytes, source.header().get_typeof(VIPS_META_ICC_NAME) != 0, coding);
  } else if (source.loader() == "jxl" || source.loader() == "jp2k") {
    coding.compression = Compression::Either;
    coding.hasUnreadFrames = !kAnimatesJxl && source.loader() == "jxl" && isAnimatedJxl(bytes);
  }
  return coding;
}

}  // namespace xbin::cli::photographs
