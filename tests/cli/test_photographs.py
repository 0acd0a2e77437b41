"""What is not filtered in a photograph stays as it was, and nothing unfiltered gets out."""

import io
import os
import resource
import struct
import subprocess
import zlib

import numpy as np
import pytest
from PIL import Image, ImageCms, ImageOps, JpegImagePlugin, PngImagePlugin

from command import COMMAND, refuse, run, succeed
from pictures import (detail, field, filtered, noise, pixels, png_chunk, portrait, samples, saved,
                      saved_deep, vips)

LEFT_HALF = ("--regions", "0,0,50%,100%")
FILL_LEFT = (*LEFT_HALF, "--mode", "fill")


def converted(folder, ending, options="", side=256):
    vips("copy", saved(portrait(side), folder / "plain.png"), f"{folder}/in.{ending}{options}")
    return folder / f"in.{ending}"


@pytest.mark.parametrize("ending", ["png", "tif"])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_pixels_outside_the_region_stay(tmp_path, ending, channels):
    original = np.maximum(noise(33, 48, channels), 1).squeeze()
    result = pixels(filtered(saved(original, tmp_path / f"in.{ending}"), ending, *LEFT_HALF))
    assert np.array_equal(result[:, 24:], original[:, 24:])
    assert detail(result[:, :24]) < detail(original) / 20


@pytest.mark.parametrize("source, ending", [("tif", "tif"), ("png", "png"), ("tif", "png")])
def test_16_bits_stay(tmp_path, source, ending):
    original = noise(20, 30, 3, dtype=np.uint16)
    result = samples(filtered(saved_deep(original, tmp_path / f"in.{source}"), ending, *FILL_LEFT))
    assert np.array_equal(result[:, 15:], original[:, 15:]) and not result[:, :15].any()


def test_depth_is_lost_only_when_that_is_allowed(tmp_path):
    source = saved_deep(np.full((16, 16, 3), (65535, 32896, 0)), tmp_path / "in.tif")
    assert "16 bits" in refuse(tmp_path, "blur", source, "-o", "out.jpg")
    told = succeed("blur", source, "-o", tmp_path / "out.jpg", "--allow-loss").stdout
    assert "Left out its depth of 16 bits" in told
    assert np.abs(pixels(tmp_path / "out.jpg") - (255, 128, 0)).max() <= 2


def test_floats_are_refused_or_become_16_bits(tmp_path):
    source = saved(np.float32([[-2, -2, 3, 8]] * 2), tmp_path / "in.tif")
    assert "--allow-loss" in refuse(tmp_path, "blur", source)
    result = samples(filtered(source, "tif", "--sigma", "0", "--allow-loss"))
    assert result[0, :, 0] == pytest.approx([0, 0, 32767.5, 65535], abs=1)


@pytest.mark.parametrize("ending, options", [
    ("jpg", "[Q=70]"), ("jpg", "[Q=96]"), ("webp", "[Q=60]"), ("webp", "[Q=92]"),
    ("heic", "[Q=50]"), ("avif", "[Q=60]")])
def test_lossy_output_is_of_a_like_size_and_quality(tmp_path, ending, options):
    source = converted(tmp_path, ending, options, side=192)
    succeed("blur", source, "--regions", "0,0,2,2")
    output = tmp_path / f"in-blur.{ending}"
    assert 0.8 < output.stat().st_size / source.stat().st_size < 1.4
    assert output.read_bytes()[8:12] == source.read_bytes()[8:12] or ending == "jpg"
    # The second encoding costs less than the first did.
    first = np.abs(samples(source) - samples(tmp_path / "plain.png")).mean()
    assert np.abs(samples(output) - samples(source)).mean() < first


def test_a_large_lossy_photograph_is_judged_by_a_sample(tmp_path):
    source = saved(np.tile(portrait(200), (4, 5, 1)), tmp_path / "in.webp", quality=85)
    assert 0.75 < filtered(source, "webp").stat().st_size / source.stat().st_size < 1.4


@pytest.mark.parametrize("ending", ["webp", "jxl", "jp2"])
def test_lossless_stays_lossless(tmp_path, ending):
    source = converted(tmp_path, ending, "[lossless]", side=64)
    assert np.array_equal(samples(filtered(source, ending))[1:], samples(source)[1:])


def test_a_heic_of_10_bits_keeps_them(tmp_path):
    ramp = np.broadcast_to(np.linspace(20000, 24000, 64)[:, None], (64, 64, 3))
    source = saved_deep(ramp, tmp_path / "in.heic", "[bitdepth=10,Q=95]")
    output = filtered(source, "heic", "--sigma", "0")
    assert "10" in (field(output, "heif-bitdepth"), field(output, "bits-per-sample"))
    assert np.abs(samples(output) - samples(source)).max() <= 192


@pytest.mark.parametrize("primaries, transfer", [(12, 13), (9, 13), (9, 16), (9, 18)])
def test_colours_that_heif_names_by_number(tmp_path, primaries, transfer):
    source = tmp_path / "in.avif"
    subprocess.run(["avifenc", "--cicp", f"{primaries}/{transfer}/6",
                    saved(portrait(32), tmp_path / "plain.png"), source], check=True,
                   capture_output=True)
    if primaries == 12:
        profile = Image.open(filtered(source, "png")).info["icc_profile"]
        assert "P3" in ImageCms.getProfileDescription(io.BytesIO(profile))
    elif transfer == 13:
        profile = ImageCms.getOpenProfile(
            io.BytesIO(Image.open(filtered(source, "png")).info["icc_profile"])).profile
        assert profile.chromaticity[0][:2] == pytest.approx((0.708, 0.292), abs=0.001)
    else:
        assert "HDR" in refuse(tmp_path, "blur", source)


def test_red_text_on_blue_stays_as_decoded(tmp_path):
    text = np.where(noise(32, 32, 1) > 127, (255, 0, 0), (0, 0, 255)).astype(np.uint8)
    source = saved(text, tmp_path / "in.jpg", subsampling=0, quality=85)
    assert np.array_equal(pixels(filtered(source, "png"))[1:], pixels(source)[1:])
    assert JpegImagePlugin.get_sampling(Image.open(filtered(source, "jpg"))) == 0


@pytest.mark.parametrize("subsampling", [0, 2])
def test_five_passes_do_not_drift(tmp_path, subsampling):
    source = last = saved(portrait(), tmp_path / "in.jpg", quality=88, subsampling=subsampling)
    for _ in range(5):
        last = filtered(last, "jpg")
    change = (pixels(last) - pixels(source))[16:]
    assert np.abs(change.mean((0, 1))).max() < 0.3 and np.abs(change).mean() < 1.5
    assert Image.open(last).quantization == Image.open(source).quantization


def test_a_jpeg_in_411(tmp_path):
    source = tmp_path / "in.jpg"
    subprocess.run(["cjpeg", "-sample", "4x1", "-outfile", source,
                    saved(portrait(), tmp_path / "in.ppm")], check=True)
    assert np.abs(pixels(filtered(source, "jpg")) - pixels(source)).mean() < 2


@pytest.mark.parametrize("ending, tolerance", [("tif", 0), ("jpg", 3)])
def test_cmyk_keeps_its_inks_and_all_four_are_filtered(tmp_path, ending, tolerance):
    inks = Image.frombytes("CMYK", (32, 16), noise(16, 32, 4).tobytes())
    source = saved(inks, tmp_path / f"in.{ending}", **({"quality": 95} if tolerance else {}))
    result = pixels(filtered(source, ending, *LEFT_HALF))
    assert np.abs(result - pixels(source))[:, 16:].mean() <= tolerance
    assert all(detail(result[:, :16, ink]) < 5 for ink in range(4))
    output = tmp_path / f"red.{ending}"
    succeed("blur", source, "-o", output, *FILL_LEFT, "--fill-color", "0xffff0000")
    assert np.abs(pixels(output)[:, :16] - (0, 255, 255, 0)).max() <= tolerance


def test_cmyk_becomes_rgb_where_it_must(tmp_path):
    source = saved(Image.new("CMYK", (8, 8), (0, 255, 255, 0)), tmp_path / "in.jpg")
    red, green, blue = pixels(filtered(source, "png"))[4, 4]
    assert red > 200 and green < 70 and blue < 70


@pytest.mark.parametrize("ending", ["jpg", "png", "tif", "webp", "heic"])
def test_a_colour_profile_stays(tmp_path, ending):
    source = tmp_path / "in.png"
    vips("icc_transform", saved(Image.new("RGB", (64, 64), (218, 56, 37)), tmp_path / "plain.png"),
         source, "p3", "--input-profile", "srgb")
    output = filtered(source, ending)
    assert field(output, "icc-profile-data") == field(source, "icc-profile-data") != ""
    assert np.abs(samples(output)[32, 32, :3] - samples(source)[32, 32]).max() <= 2


@pytest.mark.parametrize("ending", ["heic", "jpg"])
def test_a_phone_s_heic_keeps_its_profile_its_tags_and_its_way_up(tmp_path, ending):
    source = tmp_path / "in.heic"
    vips("icc_transform", saved(portrait(96).crop((0, 0, 96, 64)), tmp_path / "plain.png"), source,
         "p3", "--input-profile", "srgb")
    # As in a phone's file, this tag only repeats what the container says, and must not be applied.
    subprocess.run(["exiftool", "-q", "-overwrite_original", "-Make=Acme", "-Orientation#=6",
                    source], check=True)
    output = filtered(source, ending)
    assert field(output, "icc-profile-data") == field(source, "icc-profile-data") != ""
    assert "Acme" in tags_of(output) and field(output, "orientation") in ("", "1")
    assert samples(output).shape == (64, 96, 3)


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("ending", ["jpg", "tif"])
def test_the_way_up_stays_and_regions_follow_it(tmp_path, ending, orientation):
    tags = Image.Exif()
    tags[274] = orientation
    stored = saved(noise(20, 30, 3), tmp_path / "in.jpg", exif=tags)
    shown = np.asarray(ImageOps.exif_transpose(Image.open(stored)))
    if ending == "tif":
        stored = saved(pixels(stored).astype(np.uint8), tmp_path / "in.tif",
                       tiffinfo={274: orientation})
    output = filtered(stored, "png", "--regions", "0,0,100%,5", "--mode", "fill")
    result = np.asarray(ImageOps.exif_transpose(Image.open(output)))
    assert np.array_equal(result[5:], shown[5:]) and not result[:5].any()
    assert Image.open(filtered(stored, "jpg")).getexif().get(274, 1) == 1


def test_the_resolution_stays(tmp_path):
    source = saved(portrait(32), tmp_path / "in.jpg", dpi=(300, 300))
    for ending in ("jpg", "png", "tif"):
        dpi = Image.open(filtered(source, ending)).info["dpi"]
        assert [round(float(value)) for value in dpi] == [300, 300]


@pytest.mark.parametrize("colour", [7, (7, 8, 9)])
def test_a_transparent_colour_stays_transparent(tmp_path, colour):
    image = Image.new("L" if colour == 7 else "RGB", (8, 8), "white")
    image.paste(colour, (4, 0, 8, 8))
    alpha = pixels(filtered(saved(image, tmp_path / "in.png", transparency=colour), "png"))[..., -1]
    assert (alpha[:, :4] == 255).all() and not alpha[:, 4:].any()


@pytest.mark.parametrize("ending", ["png", "tif", "webp", "jpg"])
def test_what_was_erased_stays_away(tmp_path, ending):
    cutout = noise(32, 32, 4)
    cutout[:, :16, 3], cutout[:, 16:, 3] = 255, 0
    erased = pixels(filtered(saved(cutout, tmp_path / "in.png"), ending))[:, 16:, :3]
    assert (erased == (255 if ending == "jpg" else 0)).all()


def test_a_transparent_fill_adds_alpha(tmp_path):
    source = saved(noise(8, 8, 3), tmp_path / "in.png")
    result = pixels(filtered(source, "png", *FILL_LEFT, "--fill-color", "0x00ff00ff"))
    assert not result[:, :4].any() and (result[:, 4:, 3] == 255).all()
    assert "transparent" in refuse(tmp_path, "blur", source, "-o", "a.jpg", "--mode", "fill",
                                   "--fill-color", "0")


def test_a_second_picture_is_left_out(tmp_path):
    source = saved(portrait(64), tmp_path / "in.jpg", format="MPO", save_all=True,
                   append_images=[portrait(48)])
    assert "Left out a second picture" in succeed("blur", source).stdout
    assert (tmp_path / "in-blur.jpg").read_bytes().count(b"\xff\xd8\xff") == 1


def phone_photograph(path):
    """Writes a photograph with a location, and a preview wherever cameras and editors put one."""
    preview = saved(portrait(24), path.with_name("preview.jpg"), comment="Preview")
    saved(portrait(64), path)
    subprocess.run(["exiftool", "-q", "-overwrite_original", "-Make=Acme", "-Artist=Somebody",
                    "-DateTimeOriginal=2020:01:02 03:04:05", "-GPSLatitude=48.8577",
                    "-GPSLatitudeRef=N", "-UserComment=Preview", "-XMP:City=Preview",
                    "-IPTC:City=Preview", f"-ThumbnailImage<={preview}",
                    f"-XMP:PageImage<={preview}", path], check=True)
    return path


def tags_of(path):
    return subprocess.run(["exiftool", "-n", "-a", "-u", "-ee", path], check=True,
                          capture_output=True, text=True).stdout


@pytest.mark.parametrize("ending", ["jpg", "png", "webp", "heic"])
def test_listed_tags_stay_and_previews_go(tmp_path, ending):
    source, output = phone_photograph(tmp_path / "in.jpg"), tmp_path / f"out.{ending}"
    assert "Left out the thumbnail and some tags." in succeed("blur", source, "-o", output).stdout
    tags = tags_of(output)
    assert all(kept in tags for kept in ("Acme", "Somebody", "2020:01:02 03:04:05", "48.8577"))
    assert "Thumbnail" not in tags and b"Preview" not in output.read_bytes()
    assert b"\xff\xd8\xff" not in output.read_bytes()[1:] and b"adobe" not in output.read_bytes()


@pytest.mark.parametrize("ending", ["jpg", "png", "tif", "webp", "heic"])
@pytest.mark.parametrize("job", ["faces", "background"])
def test_hiding_people_leaves_out_all_tags(tmp_path, models, job, ending):
    source, output = phone_photograph(tmp_path / "in.jpg"), tmp_path / f"out.{ending}"
    told = succeed(job, source, "-o", output, *models[job]).stdout
    assert "Left out the location, the thumbnail and the tags." in told
    assert not any(trace in tags_of(output) for trace in ("GPS", "Acme", "2020:", "Thumbnail"))
    assert not any(trace in output.read_bytes() for trace in (b"Preview", b"Acme", b"Somebody"))


def test_a_png_keeps_only_listed_texts(tmp_path):
    texts = PngImagePlugin.PngInfo()
    texts.add_text("Author", "Somebody")
    texts.add_text("Raw profile type APP1", "Preview")
    source = saved(portrait(16), tmp_path / "in.png", pnginfo=texts)
    assert Image.open(filtered(source, "png")).text == {"Author": "Somebody"}


def pages_of(path):
    image = Image.open(path)
    return [(image.seek(page), np.asarray(image.convert("RGB")))[1]
            for page in range(image.n_frames)]


def test_every_page_of_a_tiff_is_filtered(tmp_path):
    pages = [Image.fromarray(noise(12, 16, 3, seed=seed)) for seed in range(3)]
    source = saved(pages[0], tmp_path / "in.tif", save_all=True, append_images=pages[1:])
    for result, page in zip(pages_of(filtered(source, "tif", *FILL_LEFT)), pages, strict=True):
        assert np.array_equal(result[:, 8:], np.asarray(page)[:, 8:]) and not result[:, :8].any()
    assert "3 pages" in refuse(tmp_path, "blur", source, "-o", "out.png")
    first = pixels(filtered(source, "png", "--sigma", "0", "--allow-loss"))
    assert np.array_equal(first, pages[0])


def test_pages_of_unlike_sizes_are_refused(tmp_path):
    source = saved(portrait(16), tmp_path / "in.tif", save_all=True, append_images=[portrait(24)])
    assert "differ in size" in refuse(tmp_path, "blur", source)
    assert len(pages_of(filtered(source, "tif", "--allow-loss"))) == 1


def test_an_animated_webp_keeps_its_frames_and_timing(tmp_path):
    frames = [Image.fromarray(noise(12, 16, 3, seed=seed)) for seed in range(3)]
    source = saved(frames[0], tmp_path / "in.webp", save_all=True, append_images=frames[1:],
                   duration=[40, 300, 70], loop=2, lossless=True)
    output = filtered(source, "webp", *FILL_LEFT)
    assert (field(output, "delay"), field(output, "loop")) == ("40 300 70", "2")
    for result, frame in zip(pages_of(output), frames, strict=True):
        assert np.array_equal(result[:, 8:], np.asarray(frame)[:, 8:]) and not result[:, :8].any()


@pytest.mark.parametrize("ending", ["bmp", "ppm"])
def test_a_format_that_cannot_be_written_becomes_png(tmp_path, ending):
    succeed("blur", saved(noise(8, 8, 3), tmp_path / f"in.{ending}"), "--sigma", "0")
    assert np.array_equal(pixels(tmp_path / "in-blur.png"), noise(8, 8, 3))


@pytest.mark.parametrize("share", [0.02, 0.5, 0.95])
@pytest.mark.parametrize("name", ["jpg", "jpg[interlace]", "png", "png[interlace]", "tif", "webp",
                                  "heic", "gif", "jxl", "jp2"])
def test_a_file_that_is_cut_short_is_an_error(tmp_path, name, share):
    ending, bracket, options = name.partition("[")
    source = converted(tmp_path, ending, bracket + options, side=96)
    os.truncate(source, int(share * source.stat().st_size))
    assert "cut short" in refuse(tmp_path, "blur", source, "-o", "out.png")


def test_a_full_disk_is_not_blamed_on_a_whole_heic(tmp_path):
    result = run("blur", converted(tmp_path, "heic", side=64), "-o", tmp_path / "out.png",
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)))
    assert "cannot be written" in result.stderr and "seek" not in result.stderr


def png_that_claims(side):
    header = struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0)
    return (b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", header)
            + png_chunk(b"IDAT", zlib.compress(bytes(100_000))) + png_chunk(b"IEND", b""))


@pytest.mark.parametrize("side, reason", [(30000, "300 megapixels"), (20000, "300 megapixels"),
                                          (17000, "cut short")])
def test_a_huge_picture_is_refused_in_little_memory(tmp_path, side, reason):
    (tmp_path / "in.png").write_bytes(png_that_claims(side))
    result = subprocess.run(["/usr/bin/time", "-f", "%M", COMMAND, "blur", "in.png"], cwd=tmp_path,
                            capture_output=True, text=True)
    assert result.returncode == 1 and reason in result.stderr
    assert os.listdir(tmp_path) == ["in.png"]
    # A sanitizer's own tables take more than that.
    assert int(result.stderr.split()[-1]) < 200_000 or "ASAN_OPTIONS" in os.environ


def test_a_raw_file_is_not_taken_for_its_preview(tmp_path):
    assert "raw" in refuse(tmp_path, "blur", saved(portrait(16), tmp_path / "a.DNG", format="TIFF"))
