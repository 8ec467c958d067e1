#include "app/controls/named-choice.h"

#include "app/widgets/dropdown.h"
#include "base/text.h"
#include "scenario/probe.h"

#define SEARCHABLE_FROM 24

typedef struct {
  const char *(*get)(const BroteScenario *scenario, guint index);
  void (*choose)(BroteDocument *document, guint index, const char *name);
  guint index;
  GStrv names;
} Choice;

static void choice_free(gpointer data) {
  g_strfreev(((Choice *)data)->names);
  g_free(data);
}

static void sync_choice(GtkWidget *dropdown, const BroteScenario *s, gpointer data) {
  const Choice *choice = data;
  const int position =
      brote_text_index(choice->get(s, choice->index), (const char *const *)choice->names);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(dropdown), (guint)MAX(position, 0));
}

static void on_chosen(GtkDropDown *dropdown, GParamSpec *property G_GNUC_UNUSED,
                      BroteDocument *document) {
  const Choice *choice = g_object_get_data(G_OBJECT(dropdown), "choice");
  const guint position = gtk_drop_down_get_selected(dropdown);
  if (!brote_is_syncing() && position != GTK_INVALID_LIST_POSITION)
    choice->choose(document, choice->index, choice->names[position]);
}

typedef char *(*Labeller)(const BroteModel *model, const char *name);

/* Takes the names of `given`. */
static GtkWidget *new_choice(BroteDocument *document, const char *title, Choice given,
                             Labeller dup_label) {
  const guint count = g_strv_length(given.names);
  g_auto(GStrv) labels = g_new0(char *, count + 1);
  for (guint i = 0; i < count; i++)
    labels[i] = dup_label(brote_document_get(document)->model, given.names[i]);
  GtkWidget *dropdown = brote_dropdown(title, (const char *const *)labels);
  Choice *choice = g_memdup2(&given, sizeof given);
  if (count >= SEARCHABLE_FROM)
    brote_dropdown_make_searchable(dropdown);
  g_object_set_data_full(G_OBJECT(dropdown), "choice", choice, choice_free);
  g_signal_connect_object(dropdown, "notify::selected", G_CALLBACK(on_chosen), document, 0);
  return brote_watch(document, dropdown, sync_choice, choice);
}

static const char *get_result(const BroteScenario *s, guint index G_GNUC_UNUSED) {
  return brote_result_get_name(s);
}

static void choose_result(BroteDocument *document, guint index G_GNUC_UNUSED, const char *name) {
  g_autoptr(BroteScenario) draft = brote_document_draft(document);
  if (brote_result_set(draft, name, NULL))
    brote_document_show(document, draft);
}

GtkWidget *brote_result_choice(BroteDocument *document) {
  const Choice choice = {get_result, choose_result, 0,
                         brote_result_list(brote_document_get(document)->model)};
  return new_choice(document, _("Result"), choice, brote_result_dup_label);
}
