#!/usr/bin/env bash
# Builds the Debian package, in build-deb/, and prints its path. DEBFULLNAME and DEBEMAIL name the maintainer.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

tools/install-deps.sh package >&2
[[ -f build-deb/build.ninja ]] || meson setup build-deb --prefix=/usr -Dstrip=true >&2
tree=$PWD/build-deb/debian/lcse
rm -rf build-deb/debian
meson install -C build-deb --destdir "$tree" >&2

version=$("$tree/usr/bin/lcse" --version | sed -n '1s/^lcse //p')
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-The lcse authors} <${DEBEMAIL:-root@localhost}>"

mv "$tree/usr/share/doc/lcse/LICENSE" "$tree/usr/share/doc/lcse/copyright"
gzip -9n "$tree/usr/share/man/man1/lcse.1"
gzip -9n >"$tree/usr/share/doc/lcse/changelog.gz" <<EOF
lcse ($version) unstable; urgency=medium

  * Build version $version from its source.

 -- $maintainer  $(date --rfc-email --date="@${SOURCE_DATE_EPOCH:-$(date +%s)}")
EOF

# dpkg-shlibdeps wants to run beside a debian/control, and the package's tree to have its DEBIAN folder.
mkdir "$tree/DEBIAN"
printf 'Source: lcse\n\nPackage: lcse\nArchitecture: any\n' >build-deb/debian/control
libraries=$(cd build-deb && dpkg-shlibdeps -O debian/lcse/usr/bin/lcse | sed -n 's/^shlibs:Depends=//p')

cat >"$tree/DEBIAN/control" <<EOF
Package: lcse
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$tree/usr" | cut -f 1)
Depends: $libraries, openmpi-bin, libopenblas0, fonts-dejavu-core
Suggests: hdf5-tools, python3-h5py, python3-numpy
Section: science
Priority: optional
Description: exact high-temperature series of quantum magnets
 Computes the thermodynamics and the scattering of spin models on any lattice
 as exact series in their couplings, on threads or under MPI, and fits the
 couplings to measured susceptibilities, specific heats, isotherms and patterns.
EOF
(cd "$tree" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

package=build-deb/lcse_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$tree" "$package" >&2
echo "$PWD/$package"
