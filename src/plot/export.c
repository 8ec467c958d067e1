#include "plot/export.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <gdk-pixbuf/gdk-pixbuf.h>

/* A figure is laid out at least this large and then scaled, so that any size looks alike. */
#define LAYOUT_WIDTH 768.0
#define LAYOUT_HEIGHT 480.0

const char *const brote_format_names[] = {"png", "svg", "pdf", NULL};

cairo_status_t brote_export_append(void *byte_array, const unsigned char *data,
                                   unsigned int length) {
  g_byte_array_append(byte_array, data, length);
  return CAIRO_STATUS_SUCCESS;
}

/* cairo's own PNG writer cannot record the resolution. */
static gboolean encode_png(cairo_surface_t *image, GByteArray *bytes, GError **error) {
  const int width = cairo_image_surface_get_width(image),
            height = cairo_image_surface_get_height(image);
  g_autoptr(GdkPixbuf) pixbuf = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, width, height);
  if (!pixbuf)
    return brote_fail(error, _("Cannot draw the figure: %s"),
                      cairo_status_to_string(CAIRO_STATUS_NO_MEMORY));
  cairo_surface_flush(image);
  for (gsize y = 0; y < (gsize)height; y++) {
    const guint32 *from =
        (const guint32 *)(gpointer)(cairo_image_surface_get_data(image) +
                                    y * (gsize)cairo_image_surface_get_stride(image));
    guchar *to = gdk_pixbuf_get_pixels(pixbuf) + y * (gsize)gdk_pixbuf_get_rowstride(pixbuf);
    for (int x = 0; x < width; x++)
      for (int shift = 16; shift >= 0; shift -= 8)
        *to++ = (guchar)(from[x] >> shift);
  }
  g_autofree char *png = NULL;
  gsize size = 0;
  if (!gdk_pixbuf_save_to_buffer(pixbuf, &png, &size, "png", error, "x-dpi",
                                 G_STRINGIFY(BROTE_EXPORT_DPI), "y-dpi",
                                 G_STRINGIFY(BROTE_EXPORT_DPI), NULL))
    return FALSE;
  g_byte_array_append(bytes, (const guint8 *)png, (guint)size);
  return TRUE;
}

GBytes *brote_figure_export(const BroteFigure *figure, const BroteViewport *viewport,
                            BroteFormat format, int width, int height, GError **error) {
  if (MIN(width, height) < BROTE_EXPORT_LEAST || MAX(width, height) > BROTE_EXPORT_MOST) {
    (void)brote_fail(error, _("Width and height lie between %d and %d pixels"), BROTE_EXPORT_LEAST,
                     BROTE_EXPORT_MOST);
    return NULL;
  }
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  const double units = format == BROTE_PNG ? 1 : 72.0 / BROTE_EXPORT_DPI,
               zoom = MIN(width / LAYOUT_WIDTH, height / LAYOUT_HEIGHT);
  cairo_surface_t *surface = format == BROTE_PNG
                                 ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height)
                                 : (format == BROTE_SVG ? cairo_svg_surface_create_for_stream
                                                        : cairo_pdf_surface_create_for_stream)(
                                       brote_export_append, bytes, width * units, height * units);
  if (format == BROTE_SVG)
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
  cairo_t *cr = cairo_create(surface);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_paint(cr);
  cairo_scale(cr, units * zoom, units * zoom);
  brote_paint(figure, cr, (BroteBox){0, 4, width / zoom, height / zoom - 8},
              &(BroteStyle){.scale = 1}, viewport, NULL);
  const cairo_status_t status = cairo_status(cr);
  cairo_destroy(cr);
  const gboolean drawn =
      status == CAIRO_STATUS_SUCCESS
          ? format != BROTE_PNG || encode_png(surface, bytes, error)
          : brote_fail(error, _("Cannot draw the figure: %s"), cairo_status_to_string(status));
  cairo_surface_finish(surface);
  cairo_surface_destroy(surface);
  return drawn ? g_byte_array_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}
