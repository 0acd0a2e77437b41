# This builds the tests of the code that finds faces and people.

vision_test_sources = files(
  'faces/finder_test.cpp',
  'faces/painted_faces.cpp',
  'faces/schedule_test.cpp',
  'faces/tracker_test.cpp',
  'sampler_test.cpp',
)
subdir('people')

vision_tests = executable('vision_tests', vision_test_sources,
  dependencies: [xbinomial_vision_dep, support_dep, gtest_dep],
  override_options: test_options,
)
test('vision', vision_tests, protocol: 'gtest', timeout: 300)
