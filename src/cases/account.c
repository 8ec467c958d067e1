#include "cases/account.h"

BroteAccount *brote_account_new(const BroteLayout *layout) {
  BroteAccount *account = g_new0(BroteAccount, 1);
  account->rows = g_new0(BroteRowFate, layout->grid->len);
  account->columns = g_new0(BroteColumnUse, layout->n_columns);
  account->column = -1;
  for (guint i = 0; i < layout->grid->len; i++) {
    const guint64 line = ((const BroteGridRow *)layout->grid->pdata[i])->line;
    if (line > layout->header_line)
      break;
    account->rows[i] = line == layout->names_line ? BROTE_ROW_HEADER : BROTE_ROW_NOTE;
    account->n_rows[account->rows[i]]++;
  }
  return account;
}

void brote_account_free(BroteAccount *account) {
  g_free(account->rows);
  g_free(account->columns);
  g_strfreev(account->choices);
  g_free(account);
}

gboolean brote_account_ask(BroteAccount *account, BroteAsking asking, int column, GStrv choices,
                           GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *sentence = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_strfreev(account->choices);
  account->asking = asking;
  account->column = column;
  account->choices = choices;
  return brote_fail(error, "%s", sentence);
}
