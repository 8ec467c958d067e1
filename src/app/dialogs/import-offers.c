#include "app/dialogs/import-offers.h"

#include "app/dialogs/import-rows.h"
#include "app/widgets/basics.h"

#define ACTION "import.point"
#define MOST_ANSWERS 4
#define NAME_CHARACTERS 24

typedef struct {
  BrotePointing what;
  int line, column;
  const char *text;
} Offer;

static GVariant *new_target(Offer offer) {
  return g_variant_new(BROTE_POINTING_TYPE, offer.what, offer.line, offer.column, offer.text);
}

/* `format` has one %s, for a text from the file. */
static G_GNUC_PRINTF(1, 0) char *dup_title(const char *format, const char *text) {
  g_autofree char *start = g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), NAME_CHARACTERS));
  g_autofree char *brief = g_strconcat(start, text[strlen(start)] ? "…" : "", NULL);
  return g_strdup_printf(format, g_strdelimit(brief, "\r\n\t", ' '));
}

static void add_item(GMenu *menu, const char *title, Offer offer) {
  g_autoptr(GString) label = g_string_new(title);
  g_string_replace(label, "_", "__", 0); /* one alone marks a mnemonic */
  g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
  g_menu_item_set_action_and_target_value(item, ACTION, new_target(offer));
  g_menu_append_item(menu, item);
}

static void add_time_across_items(GMenu *menu, const BroteLayout *layout, int column) {
  const BroteColumn *c = &layout->columns[column];
  if (layout->across_series || layout->time >= 0)
    add_item(menu, _("These Are the Counts"),
             (Offer){BROTE_POINT_COUNTS, 0, column, layout->across_series ? c->measure : c->name});
  if (layout->unit == BROTE_WORD_DATE || layout->time >= 0)
    return;
  add_item(menu, _("These Columns Are Weeks"), (Offer){BROTE_POINT_WEEK, 0, column, NULL});
  add_item(menu, _("These Columns Are Months"), (Offer){BROTE_POINT_MONTH, 0, column, NULL});
}

static void add_column_items(GMenu *menu, const BroteLayout *layout, int column) {
  const BroteColumn *c = &layout->columns[column];
  if (!layout->wide) {
    add_item(menu, _("These Are the Counts"), (Offer){BROTE_POINT_COUNTS, 0, column, c->name});
    add_item(menu, _("This Is the Time"), (Offer){BROTE_POINT_TIME, 0, column, NULL});
  }
  add_item(menu, _("This Is the Year"), (Offer){BROTE_POINT_YEAR, 0, column, NULL});
  if (!layout->wide || layout->unit == BROTE_WORD_YEAR) {
    add_item(menu, _("This Is the Month"), (Offer){BROTE_POINT_MONTH, 0, column, NULL});
    add_item(menu, _("This Is the Week"), (Offer){BROTE_POINT_WEEK, 0, column, NULL});
  }
}

/* In a table with its times across, a count stands for its row, which the region names. */
static void add_row_items(GMenu *menu, const BroteLayout *layout, const BroteGridRow *row,
                          int column) {
  const gboolean across = brote_layout_is_time_across(layout, (guint)column);
  const int label = across ? layout->region : column;
  const char *value = label >= 0 ? brote_grid_cell(row, (guint)label) : "";
  if (!*value || row->line <= layout->header_line)
    return;
  if (label == layout->region && brote_import_rows_are_series(layout)) {
    add_item(menu, _("This Row Has the Counts"), (Offer){BROTE_POINT_COUNTS, 0, label, value});
  } else if (layout->columns[label].kind != BROTE_COLUMN_DATE) {
    g_autofree char *title = dup_title(_("Only Rows with “%s”"), value);
    add_item(menu, title, (Offer){BROTE_POINT_KEEP, 0, label, value});
    if (layout->columns[label].kind == BROTE_COLUMN_TEXT)
      add_item(menu, _("Add Up over This Column"), (Offer){BROTE_POINT_ADD, 0, label, NULL});
  }
}

GMenuModel *brote_import_offer_at_cell(const BroteLayout *layout, guint row, guint column) {
  const BroteGridRow *cells = layout->grid->pdata[row];
  const int line = (int)MIN(cells->line, BROTE_MAX_HEADER_LINE + 1);
  g_autoptr(GMenu) columns = g_menu_new();
  g_autoptr(GMenu) rows = g_menu_new();
  g_autoptr(GMenu) header = g_menu_new();
  if (column < layout->n_columns) {
    (brote_layout_is_time_across(layout, column) ? add_time_across_items
                                                 : add_column_items)(columns, layout, (int)column);
    add_row_items(rows, layout, cells, (int)column);
  }
  if (line <= BROTE_MAX_HEADER_LINE && (cells->line != layout->names_line || layout->wide))
    add_item(header, _("This Row Is the Header"), (Offer){BROTE_POINT_HEADER, line, -1, NULL});
  if (line <= BROTE_MAX_HEADER_LINE && (cells->line != layout->names_line || !layout->wide))
    add_item(header, _("This Row Has the Times"),
             (Offer){BROTE_POINT_TIMES_ACROSS, line, -1, NULL});
  if (cells->line == layout->names_line)
    add_item(header, _("There Is No Header"), (Offer){BROTE_POINT_NO_HEADER, 0, -1, NULL});
  GMenu *menu = g_menu_new();
  g_menu_append_section(menu, NULL, G_MENU_MODEL(columns));
  g_menu_append_section(menu, NULL, G_MENU_MODEL(rows));
  g_menu_append_section(menu, NULL, G_MENU_MODEL(header));
  return G_MENU_MODEL(menu);
}

static void add_answer(GtkWidget *box, const char *title, Offer offer) {
  GtkActionable *button = GTK_ACTIONABLE(brote_add(box, brote_button(title, NULL)));
  gtk_actionable_set_action_target_value(button, new_target(offer));
  gtk_actionable_set_action_name(button, ACTION);
}

void brote_import_offer_answers(const BroteLayout *layout, const BroteAccount *account,
                                GtkWidget *box) {
  const int column = account->column;
  const gboolean rows = account->asking == BROTE_ASK_ROWS && column >= 0;
  const guint n_choices = account->choices ? g_strv_length(account->choices) : 0;
  brote_empty(box);
  for (guint i = 0; i < MIN(n_choices, MOST_ANSWERS); i++) {
    g_autofree char *title = dup_title(_("Only “%s”"), account->choices[i]);
    add_answer(
        box, title,
        (Offer){rows ? BROTE_POINT_KEEP : BROTE_POINT_COUNTS, 0, column, account->choices[i]});
  }
  if (rows && n_choices > MOST_ANSWERS)
    add_answer(box, _("Choose from a List"), (Offer){BROTE_POINT_KEEP, 0, column, NULL});
  if (rows)
    add_answer(box, _("Add Them Up"), (Offer){BROTE_POINT_ADD, 0, column, NULL});
  if (!layout->wide && (account->asking == BROTE_ASK_SERIES ||
                        (rows && !n_choices && account->columns[column] == BROTE_USE_TIME)))
    add_answer(box, _("Count the Rows"), (Offer){BROTE_POINT_COUNT_ROWS, 0, -1, NULL});
  if (account->asking == BROTE_ASK_TIME && column >= 0 &&
      (layout->columns[column].kind == BROTE_COLUMN_NUMBER ||
       brote_layout_is_time_across(layout, (guint)column))) {
    add_answer(box, _("Weeks"), (Offer){BROTE_POINT_WEEK, 0, column, NULL});
    add_answer(box, _("Months"), (Offer){BROTE_POINT_MONTH, 0, column, NULL});
  }
}
