/* Diorama's C API, in libdiorama_c. Its binary interface is stable: later releases only add
 * functions, names of settings and kinds of status.
 *
 * Each handle is for one thread at a time, but several may render one scene at once. A function
 * that fails sets its result to NULL and changes nothing else. Text is UTF-8. */
#ifndef DIORAMA_DIORAMA_H
#define DIORAMA_DIORAMA_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef enum diorama_status {
  DIORAMA_OK = 0,
  DIORAMA_BAD_INPUT = 1,     /* A file or a scene is damaged or invalid. */
  DIORAMA_IO = 2,            /* The system could not open, read or write a file. */
  DIORAMA_OUT_OF_MEMORY = 3, /* On the host or on the device. */
  DIORAMA_DEVICE_LOST = 4,   /* The renderer must be replaced. */
  DIORAMA_UNSUPPORTED = 5,   /* It is valid, but this device or this build cannot do it. */
  DIORAMA_USAGE = 6,         /* An argument is not allowed. */
  DIORAMA_INTERNAL = 7
} diorama_status;

typedef enum diorama_type { DIORAMA_UINT8 = 0, DIORAMA_UINT32 = 1, DIORAMA_FLOAT = 2 } diorama_type;

typedef struct diorama_settings diorama_settings;
typedef struct diorama_scene diorama_scene;
typedef struct diorama_renderer diorama_renderer;
typedef struct diorama_picture diorama_picture;

/* Such as "0.1.1". */
const char* diorama_version(void);

/* The message of this thread's last failure. It lasts until the next. */
const char* diorama_last_error(void);

/* Settings start at their defaults, and NULL stands for those wherever settings are read. */
diorama_status diorama_settings_create(diorama_settings** result);

/* `name` is any option of `diorama options`, or one of these:
 *
 *   for loading     asset_root, archive_entry, tessellation, usual_up (true or false)
 *   for a renderer  device
 *   for a picture   quality, width, height, hdri_file, linear (true or false), labels (such as
 *                   "depth,normals"), and sections (X,Y,Z,NX,NY,NZ for each) */
diorama_status diorama_settings_set(diorama_settings* settings, const char* name,
                                    const char* value);

/* These place the camera; without either, the scene is framed. The angle is vertical, in degrees.
 * The matrices are OpenCV's, by rows, for the width and the height as they are now. */
diorama_status diorama_settings_look_at(diorama_settings* settings, const double eye[3],
                                        const double target[3], const double up[3], double angle);
diorama_status diorama_settings_calibrate(diorama_settings* settings, const double intrinsics[9],
                                          const double world_from_camera[16]);

diorama_status diorama_scene_load(const char* path, const diorama_settings* settings,
                                  diorama_scene** result);

/* Reads a copy of a file's bytes, as if they lay at `name`, which may be NULL. */
diorama_status diorama_scene_decode(const void* bytes, size_t size, const char* name,
                                    const diorama_settings* settings, diorama_scene** result);

/* The least and the greatest x, y and z of what it shows; zeros if that is nothing. */
diorama_status diorama_scene_bounds(const diorama_scene* scene, double low[3], double high[3]);

diorama_status diorama_renderer_create(const diorama_settings* settings, diorama_renderer** result);

diorama_status diorama_render(diorama_renderer* renderer, const diorama_scene* scene,
                              const diorama_settings* settings, diorama_picture** result);

uint32_t diorama_picture_width(const diorama_picture* picture);
uint32_t diorama_picture_height(const diorama_picture* picture);

/* `name` is "color", which is RGBA, or a label. The rows are tightly packed, from the top, and last
 * as long as the picture. `channels` and `type` may be NULL. */
diorama_status diorama_picture_pixels(const diorama_picture* picture, const char* name,
                                      const void** result, uint32_t* channels, diorama_type* type);

/* Writes the kind of file that the extension asks for. */
diorama_status diorama_picture_save(const diorama_picture* picture, const char* name,
                                    const char* path);

/* The faults that were survived, and NULL after the last. They last as long as the handle. */
const char* diorama_scene_warning(const diorama_scene* scene, size_t index);
const char* diorama_picture_warning(const diorama_picture* picture, size_t index);

/* These take NULL too, in any order. */
void diorama_settings_destroy(diorama_settings* settings);
void diorama_scene_destroy(diorama_scene* scene);
void diorama_renderer_destroy(diorama_renderer* renderer);
void diorama_picture_destroy(diorama_picture* picture);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
