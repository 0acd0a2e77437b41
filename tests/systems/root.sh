# These functions set up fresh Debian systems in folders, for the checks that need other libraries
# than this machine's.
# shellcheck shell=bash

# shellcheck source=.ci/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../.ci/common.sh"

# make_system FOLDER SUITE
# Begins anew, unless XBINOMIAL_KEEP_SYSTEM is set and the folder has a system already.
make_system() {
  if [[ -n ${XBINOMIAL_KEEP_SYSTEM:-} && -f $1/etc/debian_version ]]; then return; fi
  need_packages debootstrap debian-archive-keyring git util-linux
  as_root rm -rf --one-file-system "$1"
  echo "Installing Debian $2 in $1"
  quietly as_root debootstrap --variant=minbase "$2" "$1"
}

# in_system FOLDER COMMAND
# Runs a shell command in a copy of the checkout's tracked files. The mounts end with the command.
in_system() {
  as_root mkdir -p "$1/xbinomial"
  git -C "$root" ls-files -z | tar -C "$root" --null -T - -c | as_root tar -C "$1/xbinomial" -x
  # shellcheck disable=SC2016
  as_root unshare --mount sh -ec 'mount --rbind /proc "$0/proc"; mount --rbind /dev "$0/dev"
    exec chroot "$0" env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin:/sbin:/bin \
      bash -ec "cd /xbinomial; $1"' "$1" "$2"
}

# supply_highway FOLDER
# Puts Debian 13's source of Highway where Meson keeps its downloads in that system's checkout.
# Meson checks it against the hash in the wrap file, as it would a download.
supply_highway() {
  as_root mkdir -p "$1/xbinomial/subprojects/packagecache"
  # shellcheck disable=SC2016
  quietly in_system "$1" '
    read -r _ mirror _ </etc/apt/sources.list
    echo "deb-src $mirror trixie main" >/etc/apt/sources.list.d/highway.list
    apt-get update -qq
    cd /tmp
    apt-get source --download-only --only-source highway
    cp highway_*.orig.tar.gz /xbinomial/subprojects/packagecache/"$(sed -n "s/^source_filename = //p" /xbinomial/subprojects/highway.wrap)"'
}
