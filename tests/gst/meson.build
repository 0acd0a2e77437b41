# This builds the tests of the GStreamer plugin.

test('includes', find_program('check_includes'), args: meson.project_source_root() / 'gst_plugin')

gst_check_dep = dependency('gstreamer-check-1.0', include_type: 'system', required: get_option('tests'))
gst_controller_dep = dependency('gstreamer-controller-1.0', include_type: 'system', required: get_option('tests'))
have_harness = gst_check_dep.found() and gst_controller_dep.found()
if not have_harness
  subdir_done()
endif

harness_deps = [support_dep, gtest_dep, gst_video_dep, gst_check_dep]
harness = static_library('harness', 'element.cpp', 'expected.cpp', 'pipeline.cpp',
  dependencies: harness_deps,
  override_options: test_options,
)

if get_option('b_sanitize').contains('thread')
  harness_deps += declare_dependency(sources: 'glib_locks.cpp', link_args: '-rdynamic')
endif

# The tests see only this plugin, and have a registry of their own.
gst_env = {
  'GST_PLUGIN_PATH': gst_plugin_path,
  'GST_PLUGIN_SYSTEM_PATH': '',
  'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
  'GST_REGISTRY_FORK': 'no',
  'G_DEBUG': 'fatal-criticals',
  'G_SLICE': 'always-malloc',
}

gst_tests = executable('gst_tests',
  'fill_test.cpp', 'formats_test.cpp', 'hiding_test.cpp', 'mask_interpretations_test.cpp', 'pixelate_test.cpp',
  'mask_boxes_test.cpp', 'mask_levels_test.cpp', 'mask_pixels_test.cpp',
  'mask_rule_test.cpp', 'mask_sigma_test.cpp', 'mask_smoothing_test.cpp', 'mask_timing_test.cpp', 'mask_warnings_test.cpp',
  'overshoot_test.cpp', 'privacy_test.cpp', 'regions_test.cpp', 'stream_test.cpp', 'transparent_test.cpp', 'zones_test.cpp',
  link_with: harness,
  dependencies: [harness_deps, gst_controller_dep],
  override_options: test_options,
)
test('gst', gst_tests, env: gst_env, depends: gst_plugin, protocol: 'gtest', timeout: 900)

# The tests of whole pipelines need GStreamer's own plugins too.
pipeline_env = gst_env + {
  'GST_PLUGIN_PATH': '',
  'GST_PLUGIN_SYSTEM_PATH': dependency('gstreamer-1.0').get_variable('pluginsdir'),
  'GST_REGISTRY': meson.current_build_dir() / 'all-plugins.bin',
  'GST_REGISTRY_FORK': 'yes',
  # GLib has no frame pointers, and its one leak must be told from any of ours.
  'ASAN_OPTIONS': 'fast_unwind_on_malloc=0:malloc_context_size=10',
}
pipeline_tests = executable('pipeline_tests',
  'detectors_test.cpp', 'load_plugin.cpp', 'mask_pipelines_test.cpp', 'mask_seeks_test.cpp',
  'mask_sources_test.cpp', 'neighbours_test.cpp',
  cpp_args: '-DXBINOMIAL_PLUGIN_FILES="@0@"'.format(gst_plugin.full_path()),
  link_with: harness,
  dependencies: [harness_deps, gst_analytics_dep],
  override_options: test_options,
)
test('pipelines', pipeline_tests, env: pipeline_env, depends: gst_plugin, protocol: 'gtest', timeout: 900)

soak = executable('gst_soak', 'soak.cpp',
  link_with: harness,
  dependencies: harness_deps,
  override_options: test_options,
  build_by_default: false,
)
run_target('soak', command: soak, env: {'GST_PLUGIN_PATH': gst_plugin_path, 'G_SLICE': 'always-malloc'}, depends: gst_plugin)
