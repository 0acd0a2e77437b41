"""A video keeps its depth, colours, alpha, shape and way up, at a similar size and quality."""

import subprocess

import numpy as np
import pytest
from PIL import Image, ImageCms

from clips import (colour_error, describe_further, fields, patches, pictures, raw_frames, rewrite,
                   rewritten, tag_matrix)
from command import refuse, succeed
from media_files import COLOURS, EXACT, chart, from_arrays, generate, probe, video

COLOUR_FIELDS = "pix_fmt color_range color_space color_primaries color_transfer"
FFMPEG_VERSION = int(subprocess.check_output(
    ["ffprobe", "-v", "error", "-show_entries", "library_version=major", "-of", "csv=p=0"]
).split()[1])


def yuv(matrix, pixels="yuv420p", levels="tv", codec="libx264 -qp 1"):
    return (f"-vf scale=out_color_matrix={matrix}:out_range={levels}:{EXACT},format={pixels},"
            f"setparams=colorspace={matrix}:range={levels}:color_primaries=bt709:color_trc=bt709 "
            f"-c:v {codec}")


@pytest.mark.parametrize("name, options", [
    ("bt709.mp4", yuv("bt709")),
    ("bt601.mov", yuv("smpte170m")),
    ("full.mp4", yuv("bt709", levels="pc")),
    ("hevc.mp4", yuv("bt709", levels="pc", codec="libx265 -x265-params log-level=none")),
    ("deep.mkv", yuv("bt709", "yuv420p10le")),
    ("444.mp4", yuv("bt709", "yuv444p")),
    ("prores.mov", yuv("bt709", "yuv422p10le", codec="prores_ks -profile:v 2")),
    ("vp9.webm", yuv("bt709", "yuv420p10le", "pc", "libvpx-vp9")),
    ("jpeg.avi", "-c:v mjpeg -q:v 1 -pix_fmt yuvj422p"),
])
def test_the_codec_and_the_colours_stay(tmp_path, name, options):
    source = chart(tmp_path / name, options)
    output = rewritten(source)
    names = COLOUR_FIELDS + " codec_name width height"
    assert fields(video(output), names) == fields(video(source), names)
    assert colour_error(output, source) <= 2


@pytest.mark.parametrize("name, options, ending", [
    ("rgb.mov", "-c:v png", "mp4"),
    ("grey.mkv", "-c:v ffv1 -pix_fmt gray", "mp4"),
    ("palette.gif", "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse", "mp4"),
    ("jpeg.avi", "-c:v mjpeg -q:v 1 -pix_fmt yuvj420p", "webm"),
    ("bt709.mp4", yuv("bt709"), "avi"),
])
def test_another_format_is_plain_in_the_same_colours(tmp_path, name, options, ending):
    source = chart(tmp_path / name, options)
    output = rewritten(source, ending)
    assert fields(video(output), "codec_name pix_fmt") == [
        "vp9" if ending == "webm" else "h264", "yuv420p"]
    assert colour_error(output, source) <= 3


@pytest.mark.parametrize("pixels", ["yuv420p", "yuv422p10le", "yuv444p16le", "gray", "gray16le",
                                    "gbrp12le", "bgr0"])
def test_a_filter_leaves_every_other_sample_of_lossless_video(tmp_path, pixels):
    source = generate(tmp_path / "in.mkv", f"testsrc2=s=96x64:d=0.2,format={pixels}",
                      options="-c:v ffv1")
    output = rewritten(source, job=("blur", "--sigma", 4, "--regions", "0,0,96,16"))
    assert video(output)["pix_fmt"] == pixels
    below, within = ("-vf", "crop=96:32:0:32"), ("-vf", "crop=96:16:0:0")
    assert raw_frames(output, *below) == raw_frames(source, *below)
    assert raw_frames(output, *within) != raw_frames(source, *within)


@pytest.mark.parametrize("pixels", ["yuv420p", "yuvj422p", "yuv444p10le", "nv12", "uyvy422",
                                    "yuv411p", "yuv440p", "yuv420p12be", "rgb24", "0bgr", "gbrap",
                                    "rgb48be", "rgb565le", "yuva420p"])
def test_each_component_reaches_the_filter_as_what_it_is(tmp_path, pixels):
    source = chart(tmp_path / "in.nut", f"-c:v rawvideo -pix_fmt {pixels}", frames=1)
    output = rewritten(source, "mkv", job=("blur", "--mode", "fill", "--fill-color", "0xFFC86432",
                                           "--regions", "0,0,32,32"))
    expected = patches(pictures(source)[0])
    expected[0, 0] = (200, 100, 50)
    assert np.abs(patches(pictures(output)[0]) - expected).max() <= 3


@pytest.mark.parametrize("transfer, endings", [
    ("smpte2084", ["mp4"]), ("arib-std-b67", ["mov"]), ("smpte2084", ["webm", "mkv", "mp4"])])
def test_hdr_keeps_its_depth_and_its_data(tmp_path, transfer, endings):
    display = "G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50)"
    output = chart(tmp_path / "in.mp4", (
        "-vf format=yuv420p10le,setparams=colorspace=bt2020nc:color_primaries=bt2020:range=tv"
        f":color_trc={transfer} -c:v libx265 "
        f"-x265-params log-level=none:master-display={display}:max-cll=900,300"))
    for ending in endings:
        output = rewritten(output, ending)
    assert fields(video(output), COLOUR_FIELDS) == [
        "yuv420p10le", "tv", "bt2020nc", "bt2020", transfer]
    data = {}
    for each in video(output)["side_data_list"]:
        data.update(each)
    ratios = [np.divide(*map(int, value.split("/")))
              for value in fields(data, "red_x green_y blue_x max_luminance min_luminance")]
    assert ratios == pytest.approx([0.68, 0.69, 0.15, 1000, 0.005], rel=0.01)
    assert fields(data, "max_content max_average") == [900, 300]


def test_depth_that_does_not_fit_must_be_allowed(tmp_path):
    source = chart(tmp_path / "in.mov", "-c:v png -pix_fmt rgb48be")
    assert raw_frames(rewritten(source)) == raw_frames(source)
    assert "16 bits" in refuse(tmp_path, "blur", source, "-o", "new.mp4")
    output, said = rewrite(source, "mp4", "--allow-loss")
    assert "16 bits" in said and colour_error(output, source) <= 3


def test_prores_of_12_bits_keeps_them_or_is_refused(tmp_path):
    source = chart(tmp_path / "in.mov", "-c:v prores_ks -pix_fmt yuv444p10le")
    told = refuse(tmp_path, "blur", source)
    assert "12 bits" in told and ".mkv" in told
    assert raw_frames(rewritten(source, "mkv")) == raw_frames(source)
    output, said = rewrite(source, "mov", "--allow-loss")
    assert "12 bits" in said and fields(video(output), "codec_name profile") == ["prores", "4444"]


def hdr_chart(path, transfer):
    return chart(path, "-vf format=yuv420p10le,setparams=colorspace=bt2020nc:color_primaries=bt2020"
                 f":color_trc={transfer} -c:v libx265 -x265-params log-level=none")


@pytest.mark.parametrize("profile, compatibility", [(8, 4), (5, 0)])
def test_dolby_vision_needs_no_option_where_it_is_also_plain_hdr(tmp_path, profile, compatibility):
    record = bytes([1, 0, profile << 1, 0b1101, compatibility << 4]).ljust(24, b"\0")
    source = describe_further(hdr_chart(tmp_path / "in.mov", "arib-std-b67"), b"dvvC", record)
    if profile == 5:
        assert "the colours of Dolby Vision" in refuse(tmp_path, "blur", source)
    else:
        output, said = rewrite(source)
        assert "Left out the dynamic data of Dolby Vision." in said
        assert fields(video(output), "pix_fmt color_transfer") == ["yuv420p10le", "arib-std-b67"]
        assert b"dvvC" not in output.read_bytes()


def test_hdr10_plus_becomes_hdr10_and_that_is_said(tmp_path):
    # This message of SMPTE 2094-40 has one window, and none of the optional fields.
    data = b"\xb5\x00\x3c\x00\x01\x04\x01\x40\x00\x0c\x80" + b"\x01" * 11 + b"\x00\x01\x01\x00"
    message = b"\0\0\1\x4e\x01\x04" + bytes([len(data)]) + data + b"\x80"
    source = hdr_chart(tmp_path / "in.hevc", "smpte2084")
    source.write_bytes(source.read_bytes().replace(b"\0\0\1\x28\x01", message + b"\0\0\1\x28\x01"))
    output, said = rewrite(source, "mp4")
    assert "Left out the dynamic data of HDR10+." in said
    assert video(output)["color_transfer"] == "smpte2084"


def test_a_colour_profile_stays_or_is_a_loss(tmp_path):
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    source = tmp_path / "in.png"
    Image.new("RGB", (32, 32), "red").save(source, save_all=True, icc_profile=profile, duration=100,
                                           append_images=[Image.new("RGB", (32, 32), "blue")])
    assert Image.open(rewritten(source)).info["icc_profile"] == profile
    mp4 = rewritten(source, "mp4")
    assert profile in mp4.read_bytes() and profile in rewritten(mp4, "mov").read_bytes()
    assert "profile" in refuse(tmp_path, "blur", mp4, "-o", "new.mkv")


def cut_out(path, options):
    """Writes a clip: opaque blue on the left, and white under an alpha of 0 on the right."""
    frames = np.full((2, 48, 64, 4), 255)
    frames[:, :, :32, :2] = 0
    frames[:, :, 32:, 3] = 0
    frames[1, 0, 0, 0] = 255
    return from_arrays(path, frames, options)


@pytest.mark.parametrize("name, options, ending", [
    ("in.mov", "-c:v qtrle", "mov"),
    ("in.mov", "-c:v prores_ks -pix_fmt yuva444p10le", "mov"),
    ("in.mov", "-c:v prores_ks -pix_fmt yuva444p10le", "mkv"),
    ("in.mov", "-c:v png", "webm"),
    ("in.webm", "-c:v libvpx-vp9 -pix_fmt yuva420p", "webm"),
    ("in.webm", "-c:v libvpx-vp9 -pix_fmt yuva420p", "mov"),
    ("in.apng", "", "mkv"),
    ("in.apng", "", "gif"),
])
def test_alpha_stays_without_the_colours_under_it(tmp_path, name, options, ending):
    source = cut_out(tmp_path / name, options)
    allowed = ["--allow-loss"] if "prores" in options and ending == "mov" else []
    for picture in pictures(rewritten(source, ending, *allowed), alpha=True):
        # VP9's deblocking changes pixels as far as 16 from the edge.
        assert np.abs(picture[8:, :16] - (0, 0, 255, 255)).max() <= 4
        # A GIF has one colour for all that is transparent.
        assert picture[:, 48:, 3 if ending == "gif" else 0:].max() <= 4


def test_alpha_that_does_not_fit_must_be_allowed(tmp_path):
    source = cut_out(tmp_path / "in.mov", "-c:v png")
    assert "transparency" in refuse(tmp_path, "blur", source, "-o", "new.mp4")
    assert pictures(rewritten(source, "mp4", "--allow-loss"))[:, :, 40:].max() <= 4


def test_a_transparent_fill_adds_alpha(tmp_path):
    source = chart(tmp_path / "in.mp4", "-pix_fmt yuv420p")
    fill = ("--mode", "fill", "--fill-color", "0x00000000", "--regions", "0,0,48,64")
    alpha = pictures(rewritten(source, "webm", *fill), alpha=True)[..., 3]
    assert alpha[:, :, :40].max() <= 2 and alpha[:, :, 64:].min() >= 253
    assert "transparent" in refuse(tmp_path, "blur", source, "-o", "new.mp4", *fill)


@pytest.mark.parametrize("matrix, ending, turn", [
    ((0, 1, -1, 0), "mp4", lambda stored: np.rot90(stored, -1)),
    ((0, 1, -1, 0), "mkv", lambda stored: np.rot90(stored, -1)),
    ((0, -1, 1, 0), "webm", np.rot90),
    ((-1, 0, 0, -1), "avi", lambda stored: np.rot90(stored, 2)),
    ((-1, 0, 0, 1), "mkv", np.fliplr),
    ((0, 1, 1, 0), "mkv", lambda stored: stored.swapaxes(0, 1)),
])
def test_it_is_shown_the_same_way_up(tmp_path, matrix, ending, turn):
    source = tag_matrix(chart(tmp_path / "in.mp4", yuv("bt709", "yuv422p") + " -aspect 2"), *matrix)
    output = rewritten(source, ending)
    assert np.abs(patches(pictures(output)[0]) - turn(np.reshape(COLOURS, (2, 3, 3)))).max() <= 4
    stands = matrix[0] == 0 and ending != "mp4"
    assert video(output)["display_aspect_ratio"] == ("1:2" if stands else "2:1")


@pytest.mark.parametrize("size, pixels, ending, kept", [
    ((97, 65), "yuv420p", "mp4", [98, 66]), ((1, 1), "yuv420p", "mp4", [2, 2]),
    ((97, 65), "yuv444p", "mp4", [97, 65]), ((97, 65), "yuv420p", "webm", [97, 65]),
    ((1, 1), "yuv420p", "mkv", [1, 1]), ((8, 8), "yuv420p10le", "mp4", [8, 8])])
def test_odd_sizes(tmp_path, size, pixels, ending, kept):
    source = chart(tmp_path / "in.mkv", f"-c:v ffv1 -pix_fmt {pixels}", size)
    output, said = rewrite(source, ending)
    assert fields(video(output), "width height pix_fmt") == [*kept, pixels]
    assert ("even size" in said) == (kept[0] > size[0])


@pytest.mark.parametrize("options", ["-c:v png", "-c:v ffv1 -pix_fmt yuv420p10le"])
def test_an_odd_size_keeps_its_last_row_and_column(tmp_path, options):
    frames = np.zeros((2, 33, 21, 3))
    frames[:, -1] = frames[:, :, -1] = 255
    source = from_arrays(tmp_path / "in.mkv", frames, options)
    expected = np.pad(frames, [(0, 0), (0, 1), (0, 1), (0, 0)], "edge")
    assert np.array_equal(pictures(rewritten(source, "mp4")) > 128, expected > 128)


def test_a_size_that_changes_midway(tmp_path):
    source = tmp_path / "in.h264"
    source.write_bytes(b"".join(chart(source, "-pix_fmt yuv420p", size).read_bytes()
                                for size in [(96, 64), (48, 32)]))
    frames = pictures(rewritten(source, "mp4"))
    assert frames.shape == (6, 64, 96, 3)
    assert np.abs(patches(frames[5]) - patches(frames[0])).max() <= 4


@pytest.mark.parametrize("name, options, top_first", [
    ("in.ts", "-c:v mpeg2video -q:v 1", 1), ("in.mp4", "-c:v libx264 -qp 1", 0)])
def test_fields_are_filtered_apart_and_keep_their_order(tmp_path, name, options, top_first):
    source = generate(tmp_path / name, "color=s=64x64:d=0.2,geq='16+219*mod(Y,2)':128:128,"
                      f"setfield={'tff' if top_first else 'bff'}",
                      options=f"{options} -flags +ildct -top {top_first}")
    output = rewritten(source, "mp4", job=("blur", "--sigma", 3))
    for frame in probe(output, "-show_frames")["frames"]:
        assert fields(frame, "interlaced_frame top_field_first") == [1, top_first]
    frames = pictures(output)
    assert frames[:, 0::2].max() < 20 and frames[:, 1::2].min() > 235


def test_fields_of_an_odd_height_are_padded_apart(tmp_path):
    source = generate(tmp_path / "in.mkv", "color=s=64x54:d=0.2,geq='16+219*mod(Y,2)':128:128,"
                      "setfield=tff", options="-c:v ffv1 -field_order tt")
    frames = pictures(rewritten(source, "mp4"))
    assert frames.shape[1] == 56 and frames[:, 0::2].max() < 20 and frames[:, 1::2].min() > 235


def test_pixels_that_the_codec_crops_stay_away(tmp_path):
    source = generate(tmp_path / "in.mp4", "color=black:s=96x64:d=0.2,drawbox=w=6:c=white:t=fill",
                      options="-qp 0 -bsf:v h264_metadata=crop_left=6")
    frames = pictures(rewritten(source))
    assert frames.shape[1:3] == (64, 90) and frames.max() < 10


@pytest.mark.skipif(FFMPEG_VERSION < 61, reason="FFmpeg reads a container's cropping from 7.1 on")
def test_pixels_that_the_container_crops_stay_away(tmp_path):
    source = generate(tmp_path / "in.mov", "color=black:s=96x64:d=0.2,drawbox=t=8:c=white",
                      options="-qp 0 -vf setsar=1")
    # No option of ffmpeg writes a clean aperture, so it is put into the track's description.
    describe_further(source, b"clap", np.array([80, 1, 48, 1, 0, 1, 0, 1], ">u4").tobytes())
    frames = pictures(rewritten(source))
    assert frames.shape[1:3] == (48, 80) and frames.max() < 10


@pytest.mark.parametrize("ending, loop", [("gif", 0), ("gif", 3), ("gif", None), ("png", 0),
                                          ("png", 2)])
def test_an_animation_keeps_its_frames_their_delays_and_its_loops(tmp_path, ending, loop):
    source = tmp_path / f"in.{ending}"
    first, *rest = [Image.new("RGB", (33, 21), colour) for colour in COLOURS[2:]]
    first.save(source, save_all=True, append_images=rest, duration=[50, 300, 20, 700],
               **({} if loop is None else {"loop": loop}))
    succeed("blur", source, "--sigma", 0, "-o", f"{tmp_path}/new/")
    [output] = (tmp_path / "new").iterdir()
    with Image.open(output) as animation:
        assert (output.suffix, animation.info.get("loop")) == (source.suffix, loop)
        frames = []
        for index in range(animation.n_frames):
            animation.seek(index)
            frames.append((animation.convert("RGB").getpixel((9, 9)), animation.info["duration"]))
    assert frames == list(zip(COLOURS[2:], [50, 300, 20, 700]))


@pytest.mark.parametrize("name, options", [
    ("low.mp4", "-preset veryfast -b:v 150k"), ("high.mp4", "-preset veryfast -b:v 600k"),
    ("hevc.mp4", "-c:v libx265 -preset superfast -x265-params log-level=none -b:v 300k"),
    ("vp9.webm", "-deadline realtime -cpu-used 8 -b:v 300k"),
    ("jpeg.avi", "-c:v mjpeg -q:v 8")])
def test_a_like_size_and_quality(tmp_path, name, options):
    source = generate(tmp_path / name, "testsrc2=s=256x144:d=3,noise=alls=8:allf=t",
                      options=options)
    output = rewritten(source)
    assert 0.6 < output.stat().st_size / source.stat().st_size < 1.6
    before, after = (np.frombuffer(raw_frames(each), np.uint8).astype(float)
                     for each in (source, output))
    assert 10 * np.log10(255 ** 2 / np.mean((before - after) ** 2)) > 33


def test_closed_captions_stay(tmp_path):
    captions = b"\xb5\x001GA94\x03\x41\xff\xfc\xc8\xe9\xff"
    message = b"\0\0\0\x01\x06\x04" + bytes([len(captions)]) + captions + b"\x80"
    source = tmp_path / "in.h264"
    data = chart(source, "-pix_fmt yuv420p").read_bytes()
    first_slice = data.index(b"\0\0\x01\x65")
    source.write_bytes(data[:first_slice] + message + data[first_slice:])
    assert b"\xfc\xc8\xe9" in rewritten(source, "mp4").read_bytes()
