#include "model/reading.h"

void brote_reading_list(const BroteModel *model, BroteReadingLine lines[BROTE_N_READING_LINES]) {
  lines[0] = (BroteReadingLine){"susceptible", _("Susceptible"), model->susceptible};
  lines[1] = (BroteReadingLine){"infected", _("Infected"), model->infected};
  lines[2] = (BroteReadingLine){"immune", _("Immune or removed"),
                                brote_set_join(model->immune, model->gone)};
  lines[3] = (BroteReadingLine){"apart", _("Not people"), model->apart};
  lines[4] = (BroteReadingLine){"prevalence", _("Peak of"), model->prevalence};
}
