project('xbinomial', 'cpp',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=2'],
)

soversion = '1'
pkgconfig = import('pkgconfig')

subdir('core')
subdir('tests')
