video_sources = files(
  'ffmpeg.cpp',
  'passes.cpp',
  'pixels/alpha.cpp',
  'pixels/converter.cpp',
  'pixels/filter_graph.cpp',
  'pixels/formats.cpp',
  'pixels/padding.cpp',
  'planning/containers.cpp',
  'planning/plan.cpp',
  'planning/tags_plan.cpp',
  'planning/tracks_plan.cpp',
  'planning/video_plan.cpp',
  'reading/decoder.cpp',
  'reading/demuxer.cpp',
  'reading/frame_reader.cpp',
  'reading/source.cpp',
  'reading/packet_stats.cpp',
  'videos.cpp',
  'writing/encoder_settings.cpp',
  'writing/muxer.cpp',
  'writing/other_tracks.cpp',
  'writing/output.cpp',
  'writing/sound_encoder.cpp',
)

# The versions are those of FFmpeg 5.1.
video_deps = []
foreach name, version : {
  'libavcodec': '59.37',
  'libavfilter': '8.44',
  'libavformat': '59.27',
  'libavutil': '57.28',
  'libswresample': '4.7',
  'libswscale': '6.7',
}
  video_deps += dependency(name, version: '>= ' + version, include_type: 'system', required: wanted)
endforeach
