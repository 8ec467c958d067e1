#include "app/dialogs/editor-help.h"

#include "app/widgets/basics.h"
#include "app/widgets/buffer.h"
#include "model/examples.h"
#include "model/statements.h"

#define VOCABULARY "vocabulary"

static const char words[] = "group output every when sum alpha beta gamma delta epsilon theta "
                            "kappa lambda rho sigma tau omega";

void brote_completion_attach(GtkSourceView *view) {
  /* The words come from a buffer of their own, so that comments and slips are never proposed. */
  GtkTextBuffer *vocabulary = gtk_text_buffer_new(NULL);
  g_autoptr(GtkSourceCompletionWords) provider = gtk_source_completion_words_new(_("Names"));
  GtkSourceCompletion *completion = gtk_source_view_get_completion(view);
  g_object_set_data_full(G_OBJECT(view), VOCABULARY, vocabulary, g_object_unref);
  gtk_source_completion_words_register(provider, vocabulary);
  gtk_source_completion_add_provider(completion, GTK_SOURCE_COMPLETION_PROVIDER(provider));
  g_object_set(completion, "show-icons", FALSE, NULL);
}

void brote_completion_learn(GtkSourceView *view, const BroteModel *model) {
  g_autoptr(GString) text = g_string_new(words);
  const GArray *tokens = model->tokens;
  for (guint i = 0; brote_parser_keywords[i]; i++)
    g_string_append_printf(text, " %s", brote_parser_keywords[i]);
  for (BroteOp op = BROTE_OP_EXP; op <= BROTE_OP_IF; op++)
    g_string_append_printf(text, " %s", brote_function_names[op - BROTE_OP_EXP]);
  for (guint i = 0; i < tokens->len; i++) {
    const BroteToken *token = &g_array_index(tokens, BroteToken, i);
    if (token->kind == BROTE_TOKEN_NAME)
      g_string_append_printf(text, " %s", token->text);
  }
  brote_buffer_become(g_object_get_data(G_OBJECT(view), VOCABULARY), text->str);
}

static void on_example(GtkButton *button, GtkTextView *view) {
  const BroteExample *example = g_object_get_data(G_OBJECT(button), "example");
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(view);
  GtkTextIter place, start;
  gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(GTK_WIDGET(button), GTK_TYPE_POPOVER)));
  gtk_text_buffer_begin_user_action(buffer);
  gtk_text_buffer_get_bounds(buffer, &start, &place);
  if (example->whole)
    gtk_text_buffer_delete(buffer, &start, &place);
  if (!gtk_text_iter_starts_line(&place))
    gtk_text_buffer_insert(buffer, &place, "\n", -1);
  gtk_text_buffer_insert(buffer, &place, example->text, -1);
  gtk_text_buffer_end_user_action(buffer);
  gtk_text_buffer_place_cursor(buffer, &place);
  gtk_widget_grab_focus(GTK_WIDGET(view));
  gtk_text_view_scroll_to_mark(view, gtk_text_buffer_get_insert(buffer), 0, FALSE, 0, 0);
}

static GtkWidget *new_example(const BroteExample *example, GtkTextView *view) {
  GtkWidget *box = brote_box(GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *button =
      brote_named(g_object_new(GTK_TYPE_BUTTON, "child", box, NULL), _(example->title));
  g_autofree char *line = brote_example_dup_last_line(example);
  brote_add(box, brote_label(_(example->title), "body"));
  gtk_widget_add_css_class(brote_add(box, brote_label(line, "monospace")), "hint");
  gtk_widget_add_css_class(button, "flat");
  g_object_set_data(G_OBJECT(button), "example", (gpointer)example);
  g_signal_connect_object(button, "clicked", G_CALLBACK(on_example), view, 0);
  return button;
}

GtkWidget *brote_examples_button_new(GtkTextView *view) {
  GtkWidget *list = brote_box(GTK_ORIENTATION_VERTICAL, 0);
  for (const BroteExample *example = brote_examples; example->title; example++) {
    if (example == brote_examples || example->whole != example[-1].whole)
      gtk_widget_set_margin_top(
          brote_add(list,
                    brote_label(example->whole ? _("Replace the text with") : _("Add to the text"),
                                "heading")),
          example->whole ? 12 : 0);
    brote_add(list, new_example(example, view));
  }
  GtkWidget *button = brote_popover_button(_("Examples"), list);
  gtk_menu_button_set_direction(GTK_MENU_BUTTON(button), GTK_ARROW_DOWN);
  return button;
}
