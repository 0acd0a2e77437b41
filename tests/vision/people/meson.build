# This adds the tests of the code that separates people from their background.

vision_test_sources += files(
  'painted_people.cpp',
  'parts_test.cpp',
  'photograph_test.cpp',
  'video_test.cpp',
)

if have_runtime and opencv.found()
  real_people_tests = executable('real_people_tests', 'real_people_test.cpp',
    cpp_args: portrait_flag,
    dependencies: [xbinomial_vision_dep, networks_dep, gtest_dep, opencv_core_dep,
      opencv_modules['imgcodecs'], opencv_modules['imgproc']],
    override_options: test_options,
  )
  test('real people', real_people_tests, protocol: 'gtest', timeout: 300)
endif
