# What the project's scripts share: Debian's packages for each job, and a way to build.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Debian's own, since that is the one that Debian's Python packages serve.
python=/usr/bin/python3

core_packages=(g++ meson pkg-config libhwy-dev)
element_packages=(libgstreamer1.0-dev libgstreamer-plugins-base1.0-dev gstreamer1.0-tools
  gstreamer1.0-plugins-base gstreamer1.0-plugins-good)
# What the elements' examples need to record an MP4, and a launch line to read most files.
h264_packages=(gstreamer1.0-plugins-ugly)
codec_packages=(gstreamer1.0-libav gstreamer1.0-plugins-bad)
command_packages=(libvips-dev libheif-dev libjpeg-dev libjxl-dev libwebp-dev libpng-dev
  liblcms2-dev nlohmann-json3-dev libavformat-dev libavcodec-dev libavutil-dev libavfilter-dev
  libswresample-dev libswscale-dev)
network_packages=(libglib2.0-dev libprotobuf-dev protobuf-compiler)
# Debian has ONNX Runtime from its release 13 on. Elsewhere the networks run on OpenCV.
if grep -qsx 'ID=debian' /etc/os-release && ! grep -qsx 'VERSION_ID="12"' /etc/os-release; then
  network_packages+=(libonnxruntime-dev)
  # There the encoders of HEIC and AVIF have packages of their own, too.
  command_packages+=(libheif-plugin-x265 libheif-plugin-aomenc)
else
  network_packages+=(libopencv-dev)
fi
python_packages=(python3-dev python3-numpy pybind11-dev)
test_packages=("${core_packages[@]}" "${element_packages[@]}" "${python_packages[@]}"
  "${network_packages[@]}" libopencv-dev libgtest-dev python3-pytest python3-opencv python3-pil gstreamer1.0-plugins-bad
  libgstreamer-plugins-bad1.0-dev "${command_packages[@]}" ffmpeg libvips-tools libimage-exiftool-perl
  libavif-bin libjpeg-turbo-progs libjxl-tools time)

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the packages that are missing.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so please see to these yourself: $*" >&2
    return
  fi
  local package missing=()
  for package; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed >/dev/null ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing ${missing[*]}"
  # Checks that run side by side take turns, since apt would refuse the second.
  {
    flock 9
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
      "${missing[@]}" >/dev/null
  } 9<"$root/.ci/common.sh"
}

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    echo "$output" >&2
    return 1
  }
}

# configure FOLDER [MESON OPTION...]
configure() {
  local folder=$1
  shift
  if [[ -f $folder/build.ninja ]]; then
    quietly meson setup --reconfigure "$@" "$folder" "$root"
  else
    quietly meson setup "$@" "$folder" "$root"
  fi
}

# compile FOLDER [TARGET...]
compile() {
  echo "Building in $1"
  if [[ -t 1 ]]; then ninja -C "$@"; else quietly ninja -C "$@"; fi
}
