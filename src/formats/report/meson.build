sources += files(
  'analysis_json.cpp',
  'axes.cpp',
  'contours.cpp',
  'eval_plot.cpp',
  'eval_table.cpp',
  'fit_page.cpp',
  'fit_plots.cpp',
  'fit_summary.cpp',
  'plot.cpp',
  'wording.cpp',
)
