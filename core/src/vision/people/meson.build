# These sources make the mask that separates people from their background.

vision_sources += files(
  'background.cpp',
  'blobs.cpp',
  'crops.cpp',
  'people.cpp',
  'person_masker.cpp',
  'priors.cpp',
  'background_model.cpp',
  'segmenter.cpp',
  'shot.cpp',
  'smoothing.cpp',
  'thumbnail.cpp',
  'upright_faces.cpp',
)
