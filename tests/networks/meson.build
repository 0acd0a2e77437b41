# This builds the tests of the elements that run a network.

network_tests = executable('network_tests',
  '../gst/load_plugin.cpp', 'background_test.cpp', 'faces_test.cpp', 'live_test.cpp', 'models_test.cpp',
  'real_models_test.cpp', 'schedule_test.cpp', 'stress_test.cpp', 'tags_test.cpp',
  cpp_args: [
    '-DXBINOMIAL_PLUGIN_FILES="@0@","@1@"'.format(gst_plugin.full_path(), networks_plugin.full_path()),
    portrait_flag,
  ],
  include_directories: [gst_plugin_include, core_private_include],
  link_with: harness,
  dependencies: [harness_deps, tiny_models_dep, opencv_core_dep, opencv_modules['imgcodecs'], opencv_modules['imgproc']],
  override_options: test_options,
)
test('networks', network_tests,
  env: pipeline_env + {'GST_REGISTRY': meson.current_build_dir() / 'all-plugins.bin'},
  depends: [gst_plugin, networks_plugin],
  protocol: 'gtest',
  timeout: 900,
)
