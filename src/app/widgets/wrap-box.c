#include "app/widgets/wrap-box.h"

#define LINE_SPACING 4

static int natural(GtkWidget *child, GtkOrientation orientation, int limit) {
  int least = 0, size = 0;
  gtk_widget_measure(child, orientation, -1, &least, &size, NULL, NULL);
  return MAX(least, MIN(size, limit));
}

static GtkWidget *next_shown(GtkWidget *child) {
  while (child && !gtk_widget_should_layout(child))
    child = gtk_widget_get_next_sibling(child);
  return child;
}

/* Returns the height. */
static int flow(GtkWidget *box, int width, gboolean allocating) {
  const int spacing = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(box), "spacing"));
  int y = 0;
  for (GtkWidget *first = next_shown(gtk_widget_get_first_child(box)), *stop = first; first;
       first = stop) {
    int used = -spacing, height = 0, x = 0;
    for (; stop && (stop == first ||
                    used + spacing + natural(stop, GTK_ORIENTATION_HORIZONTAL, width) <= width);
         stop = next_shown(gtk_widget_get_next_sibling(stop))) {
      used += spacing + natural(stop, GTK_ORIENTATION_HORIZONTAL, width);
      height = MAX(height, natural(stop, GTK_ORIENTATION_VERTICAL, G_MAXINT));
    }
    for (GtkWidget *child = first; allocating && child != stop;
         child = next_shown(gtk_widget_get_next_sibling(child))) {
      const int slack = gtk_widget_get_hexpand(child) ? MAX(width - used, 0) : 0,
                own = natural(child, GTK_ORIENTATION_HORIZONTAL, width) + slack;
      gtk_widget_size_allocate(child, &(GtkAllocation){x, y, own, height}, -1);
      x += own + spacing;
      used += slack;
    }
    y += height + (stop ? LINE_SPACING : 0);
  }
  return y;
}

static GtkSizeRequestMode wrap_mode(GtkWidget *box G_GNUC_UNUSED) {
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void wrap_measure(GtkWidget *box, GtkOrientation orientation, int for_size, int *least,
                         int *size, int *least_baseline, int *baseline) {
  const int spacing = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(box), "spacing"));
  *least = *size = 0;
  if (orientation == GTK_ORIENTATION_VERTICAL)
    *least = *size = flow(box, for_size < 0 ? G_MAXINT / 2 : for_size, FALSE);
  /* Its natural width is that of one line, which is what its natural height is for. */
  for (GtkWidget *child = next_shown(gtk_widget_get_first_child(box));
       child && orientation == GTK_ORIENTATION_HORIZONTAL;
       child = next_shown(gtk_widget_get_next_sibling(child))) {
    *least = MAX(*least, natural(child, orientation, 0));
    *size += natural(child, orientation, G_MAXINT) + (*size ? spacing : 0);
  }
  *least_baseline = *baseline = -1;
}

static void wrap_allocate(GtkWidget *box, int width, int height G_GNUC_UNUSED,
                          int baseline G_GNUC_UNUSED) {
  flow(box, width, TRUE);
}

GtkWidget *brote_wrap_box(int spacing) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  g_object_set_data(G_OBJECT(box), "spacing", GINT_TO_POINTER(spacing));
  gtk_widget_set_layout_manager(box, gtk_custom_layout_new(wrap_mode, wrap_measure, wrap_allocate));
  return box;
}
