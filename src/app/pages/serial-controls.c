#include "app/pages/serial-controls.h"

GtkWidget *brote_serial_controls_new(BroteDocument *document) {
  GtkWidget *box = brote_box(GTK_ORIENTATION_VERTICAL, 6);
  brote_add(box, brote_field_row(document, BROTE_NUMBER(serial_mean), _("Mean, in days")));
  brote_add(box, brote_field_row(document, BROTE_NUMBER(serial_sd), _("Standard deviation")));
  brote_add(box, brote_paragraph(_("From the onset of one case to that of a case it infects. At 0, "
                                   "the model’s generation time is used."),
                                 "hint"));
  brote_add(box, brote_field_row(document, BROTE_INT(serial_window), _("Reports per window")));
  brote_add(box, brote_paragraph(_("At 0, a week’s worth."), "hint"));
  return brote_popover_button(_("Serial Interval"), box);
}
