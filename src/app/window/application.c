#include "app/window/application.h"

#include "app/widgets/basics.h"
#include "config.h"
#include "interface.h"
#include <gtksourceview/gtksource.h>

static void quit(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                 gpointer application) {
  g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
  for (const GList *window = windows; window; window = window->next)
    gtk_window_close(window->data);
}

/* Another process asks for this when it is told to open the file that is open here. */
static void show_window(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                        gpointer application) {
  GtkWindow *window = gtk_application_get_active_window(application);
  if (window)
    gtk_window_present(window);
}

static void about(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                  gpointer application) {
  adw_show_about_window(gtk_application_get_active_window(application), "application-name", "Brote",
                        "application-icon", "brote", "version", BROTE_VERSION, "comments",
                        _("A laboratory for epidemic models"), "developer-name",
                        _("The Brote developers"), "license-type", GTK_LICENSE_GPL_3_0, NULL);
}

/* Without a compositor, the transparent margin that holds a menu's shadow comes out black. */
static void style_without_transparency(void) {
  g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(provider, "/brote/opaque.css");
  gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                             GTK_STYLE_PROVIDER(provider),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void on_startup(GtkApplication *application) {
  static const GActionEntry actions[] = {{.name = "quit", .activate = quit},
                                         {.name = "show-window", .activate = show_window},
                                         {.name = "about", .activate = about}};
  static const char *const shortcuts[][4] = {
      {"app.quit", "<Control>q"},
      {"window.close", "<Control>w"},
      {"win.open", "<Control>o"},
      {"win.new", "<Control>n"},
      {"win.save(false)", "<Control>s"},
      {"win.save(true)", "<Control><Shift>s"},
      {"win.lessons", "<Control>l"},
      {"win.pin", "<Control>d"},
      {"win.help", "F1"},
      {"win.focus-plot", "<Control>g"},
      {"win.edit-model", "<Control>m"},
      {"win.fit", "<Control>f"},
      {"win.play", "F6"},
      {"win.freeze", "F7"},
      {"win.present", "F5"},
      {"win.notes", "F9"},
      {"win.write::pdf", "<Control>p"},
      {"win.export(false)", "<Control>e"},
      {"win.export(true)", "<Control><Shift>e"},
      {"win.copy", "<Control><Shift>c"},
      {"win.page(0)", "<Control>1"},
      {"win.page(1)", "<Control>2"},
      {"win.page(2)", "<Control>3"},
      {"win.page(3)", "<Control>4"},
      {"win.zoom(1.5)", "<Control>plus", "<Control>equal"},
      {"win.zoom(0.66)", "<Control>minus"},
      {"win.zoom(0.0)", "<Control>0"},
      {"win.undo", "<Control>z"},
      {"win.redo", "<Control><Shift>z", "<Control>y"},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                  application);
  for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++)
    gtk_application_set_accels_for_action(application, shortcuts[i][0], &shortcuts[i][1]);
  gtk_source_init();
  g_type_ensure(GTK_SOURCE_TYPE_VIEW);
  gtk_window_set_default_icon_name("brote");
  if (!gdk_display_is_composited(gdk_display_get_default()))
    style_without_transparency();
}

AdwApplication *brote_application_new(void) {
  brote_interface_get_resource(); /* links the templates in */
  /* Each launch has its own scenario options, so each is its own process. */
  AdwApplication *application =
      g_object_new(ADW_TYPE_APPLICATION, "application-id", BROTE_APP_ID, "flags",
                   G_APPLICATION_NON_UNIQUE, "resource-base-path", "/brote", NULL);
  g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
  return application;
}
