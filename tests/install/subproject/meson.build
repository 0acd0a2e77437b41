# This stands for a user's Meson project that has xbinomial as a subproject.

project('app', 'cpp', default_options: ['cpp_std=c++17'])

subproject('xbinomial', default_options: ['gstreamer=disabled'])
executable('app', '../app.cpp', dependencies: [dependency('xbinomial'), dependency('opencv_xbinomial')])
