#include "app/state/claim.h"
#include "app/state/settings.h"
#include "app/window/application.h"
#include "app/window/window.h"
#include "base/place.h"
#include "base/setup.h"
#include "config.h"
#include "scenario/options.h"

typedef struct {
  BroteScenario *scenario;
  const char *file;  /* that the scenario came from */
  const char *other; /* a file to open once the window is there */
  GPtrArray *notices;
  const GError *problem;
  gboolean plain;     /* started without arguments */
  gboolean only_file; /* started with a file and no options, which another window would not get */
} Launch;

static void on_activate(GtkApplication *application, const Launch *launch) {
  g_autofree char *path = launch->file ? brote_files_dup_full_path(launch->file) : NULL;
  if (path && launch->only_file && brote_claim_present_holder(path)) {
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text = g_strdup_printf(_("“%s” is already open in another window"), name);
    g_printerr("brote: %s\n", text);
    return;
  }
  BroteWindow *window = brote_window_new(application);
  if (launch->scenario)
    brote_document_load(brote_window_get_document(window), launch->scenario, path, FALSE);
  gtk_window_present(GTK_WINDOW(window));
  brote_files_greet(brote_window_get_files(window), launch->plain);
  if (launch->notices->len)
    brote_window_say(window, ((const BroteNotice *)launch->notices->pdata[0])->text);
  if (launch->problem)
    brote_window_say(window, launch->problem->message);
  if (launch->other)
    brote_files_open(brote_window_get_files(window), launch->other);
}

/* `file` may be empty. Gives the exit status. */
static int start_again(char *file, GStrv environment) {
  g_autofree char *program =
      g_strdup(brote_place_get_program() ? brote_place_get_program() : "brote");
  g_autoptr(GError) error = NULL;
  if (g_spawn_async(NULL, (char *[]){program, *file ? file : NULL, NULL}, environment,
                    G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, NULL, &error))
    return 0;
  g_printerr("brote: %s\n", error->message);
  return 1;
}

int main(int argc, char **argv) {
  g_auto(GStrv) environment = g_get_environ(); /* before the language is written into it */
  brote_place_find(argv[0]);
  g_autofree char *language = g_settings_get_string(brote_settings_get(), "language");
  brote_setup(language);
  gtk_disable_setlocale();
  g_set_prgname("brote");
  g_set_application_name("Brote");

  gboolean version = FALSE;
  const GOptionEntry entries[] = {
      {"version", 0, 0, G_OPTION_ARG_NONE, &version, N_("Show the version"), NULL}, {0}};
  g_auto(BroteOptions) options = {0};
  g_autoptr(GOptionContext) context = g_option_context_new("[FILE]");
  g_autoptr(GPtrArray) notices = brote_notices_new();
  g_autoptr(GError) error = NULL;
  Launch launch = {.notices = notices, .plain = argc == 1, .only_file = argc == 2};
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
  brote_options_add_scenario(&options, context);
  brote_options_add_data(&options, context);
  if (g_option_context_parse(context, &argc, &argv, &error) && argc > 2)
    (void)brote_fail_usage(&error, _("Unexpected argument “%s”"), argv[2]);
  if (version) {
    g_print("brote %s\n", BROTE_VERSION);
    return 0;
  }
  if (argc > 1)
    *(g_str_has_suffix(argv[1], ".brote") ? &launch.file : &launch.other) = argv[1];
  g_autoptr(BroteScenario) scenario =
      error ? NULL : brote_options_build(&options, launch.file, notices, &error);
  if (error)
    g_printerr("brote: %s\n", error->message);
  /* Someone who opened a file from the desktop has no terminal to read that in. */
  if (error && !launch.file)
    return error->domain == G_OPTION_ERROR || error->code == BROTE_ERROR_USAGE ? 2 : 1;
  launch.scenario = scenario;
  launch.file = scenario ? launch.file : NULL;
  launch.problem = error;

  g_autoptr(AdwApplication) application = brote_application_new();
  g_signal_connect(application, "activate", G_CALLBACK(on_activate), &launch);
  const int status = g_application_run(G_APPLICATION(application), 0, NULL);
  char *again = g_object_get_data(G_OBJECT(application), BROTE_RESTART);
  return again ? start_again(again, environment) : status;
}
