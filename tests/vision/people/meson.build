vision_test_sources += files(
  'painted_people.cpp',
  'parts_test.cpp',
  'photograph_test.cpp',
  'video_test.cpp',
)
