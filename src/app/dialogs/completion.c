#include "app/dialogs/completion.h"

#include <string.h>

#include "model/statements.h"

#define FEWEST_TYPED 2 /* letters, unless completion is asked for */

G_DECLARE_FINAL_TYPE(BroteProposal, brote_proposal, BROTE, PROPOSAL, GObject)
struct _BroteProposal {
  GObject parent;
  const char *word; /* interned */
};
G_DEFINE_TYPE_WITH_CODE(BroteProposal, brote_proposal, G_TYPE_OBJECT,
                        G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))

static void brote_proposal_class_init(BroteProposalClass *class G_GNUC_UNUSED) {}
static void brote_proposal_init(BroteProposal *proposal G_GNUC_UNUSED) {}

G_DECLARE_FINAL_TYPE(BroteCompleter, brote_completer, BROTE, COMPLETER, GObject)
struct _BroteCompleter {
  GObject parent;
  BroteDocument *document; /* held as the object's data */
};

static void propose(GListStore *store, GHashTable *seen, const char *typed, const char *word) {
  if (!g_str_has_prefix(word, typed) || g_str_equal(word, typed) ||
      !g_hash_table_add(seen, (gpointer)word))
    return;
  g_autoptr(BroteProposal) proposal = g_object_new(brote_proposal_get_type(), NULL);
  proposal->word = g_intern_string(word);
  g_list_store_append(store, proposal);
}

static gboolean is_in_prose(GtkSourceCompletionContext *context) {
  GtkTextIter start, line;
  gtk_source_completion_context_get_bounds(context, &start, NULL);
  line = start;
  gtk_text_iter_set_line_offset(&line, 0);
  g_autofree char *before = gtk_text_iter_get_slice(&line, &start);
  return strpbrk(before, "#\"") != NULL;
}

static void refilter(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GListModel *proposals) {
  static const char *const forms[] = {"group", "output", "every", "when", "sum", NULL};
  const BroteModel *model = brote_document_get(BROTE_COMPLETER(provider)->document)->model;
  GListStore *store = G_LIST_STORE(proposals);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  g_autofree char *typed = gtk_source_completion_context_get_word(context);
  g_list_store_remove_all(store);
  if (is_in_prose(context) ||
      (strlen(typed) < FEWEST_TYPED && gtk_source_completion_context_get_activation(context) !=
                                           GTK_SOURCE_COMPLETION_ACTIVATION_USER_REQUESTED))
    return;
  for (guint i = 0; i < model->n_symbols; i++)
    propose(store, seen, typed, model->symbols[i].base);
  for (guint i = 0; i < model->n_groups; i++)
    for (GStrv member = model->groups[i].members; *member; member++)
      if (!g_ascii_isdigit(**member))
        propose(store, seen, typed, *member);
  for (guint i = 0; forms[i]; i++)
    propose(store, seen, typed, forms[i]);
  for (guint i = 0; brote_parser_keywords[i]; i++)
    propose(store, seen, typed, brote_parser_keywords[i]);
  for (BroteOp op = BROTE_OP_EXP; op <= BROTE_OP_IF; op++)
    propose(store, seen, typed, brote_function_names[op - BROTE_OP_EXP]);
}

static GListModel *populate(GtkSourceCompletionProvider *provider,
                            GtkSourceCompletionContext *context, GError **error G_GNUC_UNUSED) {
  GListModel *proposals = G_LIST_MODEL(g_list_store_new(brote_proposal_get_type()));
  refilter(provider, context, proposals);
  return proposals;
}

static void display(GtkSourceCompletionProvider *provider G_GNUC_UNUSED,
                    GtkSourceCompletionContext *context G_GNUC_UNUSED,
                    GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell) {
  const gboolean is_word =
      gtk_source_completion_cell_get_column(cell) == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT;
  gtk_source_completion_cell_set_text(cell, is_word ? BROTE_PROPOSAL(proposal)->word : NULL);
}

static void activate(GtkSourceCompletionProvider *provider G_GNUC_UNUSED,
                     GtkSourceCompletionContext *context, GtkSourceCompletionProposal *proposal) {
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(gtk_source_completion_context_get_buffer(context));
  GtkTextIter start, end;
  gtk_source_completion_context_get_bounds(context, &start, &end);
  gtk_text_buffer_begin_user_action(buffer);
  gtk_text_buffer_delete(buffer, &start, &end);
  gtk_text_buffer_insert(buffer, &start, BROTE_PROPOSAL(proposal)->word, -1);
  gtk_text_buffer_end_user_action(buffer);
}

static void provider_init(GtkSourceCompletionProviderInterface *provider) {
  provider->populate = populate;
  provider->refilter = refilter;
  provider->display = display;
  provider->activate = activate;
}

G_DEFINE_TYPE_WITH_CODE(BroteCompleter, brote_completer, G_TYPE_OBJECT,
                        G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER, provider_init))

static void brote_completer_class_init(BroteCompleterClass *class G_GNUC_UNUSED) {}
static void brote_completer_init(BroteCompleter *completer G_GNUC_UNUSED) {}

/* GtkSourceView closes its list on Escape but passes the key on, which would close the editor. */
static gboolean on_key(GtkSourceView *view, guint key) {
  GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(view));
  while (child && !(GTK_IS_POPOVER(child) && gtk_widget_get_visible(child)))
    child = gtk_widget_get_next_sibling(child);
  if (key == GDK_KEY_Escape && child)
    gtk_source_completion_hide(gtk_source_view_get_completion(view));
  return key == GDK_KEY_Escape && child;
}

void brote_completion_attach(GtkSourceView *view, BroteDocument *document) {
  g_autoptr(BroteCompleter) completer = g_object_new(brote_completer_get_type(), NULL);
  GtkSourceCompletion *completion = gtk_source_view_get_completion(view);
  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  g_signal_connect_object(keys, "key-pressed", G_CALLBACK(on_key), view, G_CONNECT_SWAPPED);
  gtk_widget_add_controller(GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(view))), keys);
  completer->document = document;
  g_object_set_data_full(G_OBJECT(completer), "document", g_object_ref(document), g_object_unref);
  gtk_source_completion_add_provider(completion, GTK_SOURCE_COMPLETION_PROVIDER(completer));
  g_object_set(completion, "show-icons", FALSE, NULL);
}
