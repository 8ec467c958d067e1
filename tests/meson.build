support = declare_dependency(
  link_with: static_library('support', 'support/support.c', dependencies: core, build_by_default: false),
  include_directories: '.',
  dependencies: core)

if get_option('b_sanitize') == 'thread'
  wrapped = []
  foreach name : ['mutex_lock', 'mutex_unlock', 'cond_wait', 'cond_wait_until', 'atomic_rc_box_release_full']
    wrapped += '-Wl,--wrap=g_' + name
  endforeach
  support = declare_dependency(dependencies: support, sources: 'support/tsan.c', link_args: wrapped)
endif

env = environment({
  'BROTE': brote.full_path(),
  'BROTE_CLI': brote_cli.full_path(),
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_SLICE': 'always-malloc',
  'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data',
  'LOCPATH': meson.current_build_dir() + ':/usr/lib/locale',
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support/leaks.supp',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})

foreach name : [
  'base/test-file', 'base/test-number', 'model/test-model', 'scenario/test-store',
  'solve/test-run', 'solve/test-batch', 'solve/test-chance', 'analysis/test-sensitivity',
  'cases/test-extract', 'cases/test-xlsx', 'analysis/test-fit',
  'analysis/test-diagnosis', 'plot/test-plot', 'views/test-views', 'app/test-document',
  'app/test-worker',
]
  program = executable(name.underscorify(), name + '.c', build_by_default: false,
    dependencies: name.startswith('app/') ? [support, app] : support)
  test(name, program, env: env, protocol: 'tap', timeout: 600, suite: name.split('/')[0])
endforeach

executable('timings', 'bench/timings.c', dependencies: support, build_by_default: false)

# Debian's own Python has the packages that apt installs.
python = find_program('/usr/bin/python3', 'python3')
localedef = find_program('localedef', required: false)
needed = [brote, brote_cli, compiled_schema, translations[0]]
if localedef.found()
  needed += custom_target(output: 'es_ES.UTF-8',
    command: [localedef, '-i', 'es_ES', '-f', 'UTF-8', '@OUTPUT@'])
endif
on_display = find_program('../build-aux/on-display')

test('cli/test_cli', python, args: files('cli/test_cli.py'), env: env, depends: needed,
  protocol: 'tap', timeout: 600, suite: 'cli')
test('app/test_window', on_display, args: [python.full_path(), files('app/test_window.py')], env: env,
  depends: needed, protocol: 'tap', timeout: 1500, suite: 'window', is_parallel: false)

# Without libFuzzer the targets are still compiled, so that they keep up with the code.
foreach name : ['cases', 'scenario', 'model']
  target = static_library('fuzz-' + name, 'fuzz' / name + '.c', dependencies: support)
  if get_option('fuzzing')
    executable('fuzz-' + name, link_whole: target, dependencies: support, link_args: '-fsanitize=fuzzer')
  endif
endforeach

monkey = executable('app_test_monkey', 'app/test-monkey.c', dependencies: [support, app], build_by_default: false)
test('app/test-monkey', on_display, args: monkey, env: env, depends: needed, protocol: 'tap', timeout: 3000,
  suite: 'window', is_parallel: false)
