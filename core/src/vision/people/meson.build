vision_sources += files(
  'background.cpp',
  'person_masker.cpp',
  'segmenter.cpp',
)
