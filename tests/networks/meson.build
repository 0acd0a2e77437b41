scratch = meson.current_build_dir() / 'data'
network_tests = executable('network_tests',
  '../gst/load_plugin.cpp', 'background_test.cpp', 'faces_test.cpp', 'models_test.cpp',
  'real_models_test.cpp', 'tiny_models.cpp',
  cpp_args: [
    '-DXBINOMIAL_PLUGIN_FILES="@0@","@1@"'.format(gst_plugin.full_path(), networks_plugin.full_path()),
    portrait_flag,
    '-DXBINOMIAL_SCRATCH="@0@"'.format(scratch),
  ],
  link_with: harness,
  dependencies: [harness_deps, opencv_core_dep, opencv_modules['imgcodecs'], opencv_modules['imgproc']],
  override_options: test_options,
)
test('networks', network_tests,
  env: pipeline_env + {
    'GST_REGISTRY': meson.current_build_dir() / 'all-plugins.bin',
    'XDG_DATA_HOME': scratch / 'user',
    'XDG_DATA_DIRS': scratch / 'system',
  },
  depends: [gst_plugin, networks_plugin],
  protocol: 'gtest',
  timeout: 900,
)
