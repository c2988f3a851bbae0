// An OpenCL layer that makes the devices below it pose as GPUs, and fail on demand.
// They refuse a transfer unless the host's side of it is pinned, where a real one would be slow.
//
// MOCK_UNITS, MOCK_MEGABYTES and MOCK_VENDOR say what the GPUs report. A fault is a file in the
// folder MOCK_FAULTS: NAME strikes every call for as long as it is there, and NAME.once the next.
#define CL_TARGET_OPENCL_VERSION 300
#include <CL/cl_layer.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const cl_icd_dispatch *driver;
static cl_icd_dispatch layer;

static struct { const char *start; size_t size; } pinned[4096];
static pthread_mutex_t pinned_lock = PTHREAD_MUTEX_INITIALIZER;
#define EACH_PINNED(i) for (size_t i = 0; i < sizeof pinned / sizeof *pinned; i++)

static int strikes(const char *fault) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", getenv("MOCK_FAULTS"), fault);
  return access(path, F_OK) == 0 || unlink(strcat(path, ".once")) == 0;
}

static cl_ulong setting(const char *name) { return strtoul(getenv(name), NULL, 0); }

// As a driver's compiler does, but for a signal that only a test brings about.
static void take_a_signal(void) {
  if (strikes("signals")) signal(SIGFPE, _exit);
}

static cl_int device_info(cl_device_id device, cl_device_info name, size_t size, void *value,
                          size_t *size_out) {
  take_a_signal();
  cl_int status = driver->clGetDeviceInfo(device, name, size, value, size_out);
  if (status != CL_SUCCESS || value == NULL) return status;
  if (name == CL_DEVICE_TYPE) *(cl_device_type *)value = CL_DEVICE_TYPE_GPU;
  if (name == CL_DEVICE_VENDOR_ID) *(cl_uint *)value = setting("MOCK_VENDOR");
  if (name == CL_DEVICE_MAX_COMPUTE_UNITS) *(cl_uint *)value = setting("MOCK_UNITS");
  if (name == CL_DEVICE_GLOBAL_MEM_SIZE) *(cl_ulong *)value = setting("MOCK_MEGABYTES") << 20;
  if (name == CL_DEVICE_MAX_MEM_ALLOC_SIZE) *(cl_ulong *)value = setting("MOCK_MEGABYTES") << 18;
  return status;
}

// The fault of a compiler that splits fma, so that it rounds twice.
static cl_program create_program(cl_context context, cl_uint count, const char **texts,
                                 const size_t *lengths, cl_int *status) {
  if (!strikes("rounding"))
    return driver->clCreateProgramWithSource(context, count, texts, lengths, status);
  const char *both[] = {"#pragma OPENCL FP_CONTRACT OFF\n#undef fma\n"
                        "#define fma(a, b, c) ((a) * (b) + (c))\n", texts[0]};
  size_t sizes[] = {strlen(both[0]), lengths[0]};
  return driver->clCreateProgramWithSource(context, 2, both, sizes, status);
}

static int is_first(cl_device_id device) {
  cl_platform_id platform;
  cl_device_id first;
  driver->clGetDeviceInfo(device, CL_DEVICE_PLATFORM, sizeof platform, &platform, NULL);
  driver->clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 1, &first, NULL);
  return device == first;
}

static cl_int build(cl_program program, cl_uint count, const cl_device_id *devices,
                    const char *options, void (*notify)(cl_program, void *), void *data) {
  take_a_signal();
  if (strikes("build-first") && is_first(devices[0])) return CL_BUILD_PROGRAM_FAILURE;
  if (strikes("build")) return CL_BUILD_PROGRAM_FAILURE;
  return driver->clBuildProgram(program, count, devices, options, notify, data);
}

static cl_mem create_buffer(cl_context context, cl_mem_flags flags, size_t size, void *host,
                            cl_int *status) {
  if (size <= setting("MOCK_MEGABYTES") << 18 && !strikes("allocation"))
    return driver->clCreateBuffer(context, flags, size, host, status);
  *status = CL_MEM_OBJECT_ALLOCATION_FAILURE;
  return NULL;
}

static void *map(cl_command_queue queue, cl_mem buffer, cl_bool blocking, cl_map_flags how,
                 size_t offset, size_t size, cl_uint waits, const cl_event *events, cl_event *event,
                 cl_int *status) {
  cl_mem_flags flags;
  driver->clGetMemObjectInfo(buffer, CL_MEM_FLAGS, sizeof flags, &flags, NULL);
  char *start = driver->clEnqueueMapBuffer(queue, buffer, blocking, how, offset, size, waits, events,
                                           event, status);
  pthread_mutex_lock(&pinned_lock);
  EACH_PINNED(i) if (pinned[i].start == NULL && flags & CL_MEM_ALLOC_HOST_PTR) {
    pinned[i].start = start;
    pinned[i].size = size;
    break;
  }
  pthread_mutex_unlock(&pinned_lock);
  return start;
}

// Leaves the count of buffers that are still pinned in the file MOCK_FAULTS/pinned.
static cl_int unmap(cl_command_queue queue, cl_mem buffer, void *start, cl_uint waits,
                    const cl_event *events, cl_event *event) {
  char path[4096];
  snprintf(path, sizeof path, "%s/pinned", getenv("MOCK_FAULTS"));
  int left = 0;
  pthread_mutex_lock(&pinned_lock);
  EACH_PINNED(i) {
    if (pinned[i].start == start) pinned[i].start = NULL;
    left += pinned[i].start != NULL;
  }
  FILE *count = fopen(path, "w");
  if (count != NULL) fprintf(count, "%d", left), fclose(count);
  pthread_mutex_unlock(&pinned_lock);
  return driver->clEnqueueUnmapMemObject(queue, buffer, start, waits, events, event);
}

static int is_pinned(const char *start, size_t size) {
  int found = 0;
  pthread_mutex_lock(&pinned_lock);
  EACH_PINNED(i)
    found |= pinned[i].start && start >= pinned[i].start &&
             start + size <= pinned[i].start + pinned[i].size;
  pthread_mutex_unlock(&pinned_lock);
  return found;
}

static cl_int write_buffer(cl_command_queue queue, cl_mem buffer, cl_bool blocking, size_t offset,
                           size_t size, const void *host, cl_uint waits, const cl_event *events,
                           cl_event *event) {
  if (blocking || !is_pinned(host, size)) return CL_INVALID_HOST_PTR;
  return driver->clEnqueueWriteBuffer(queue, buffer, blocking, offset, size, host, waits, events,
                                      event);
}

static cl_int launch(cl_command_queue queue, cl_kernel kernel, cl_uint dimensions,
                     const size_t *offset, const size_t *global, const size_t *local,
                     cl_uint waits, const cl_event *events, cl_event *event) {
  while (strikes("hang")) usleep(10000);
  if (strikes("slow")) usleep(20000);
  if (strikes("launch")) return CL_OUT_OF_RESOURCES;
  if (strikes("lost-launch")) return CL_SUCCESS;
  return driver->clEnqueueNDRangeKernel(queue, kernel, dimensions, offset, global, local, waits,
                                        events, event);
}

static cl_int read_buffer(cl_command_queue queue, cl_mem buffer, cl_bool blocking, size_t offset,
                          size_t size, void *host, cl_uint waits, const cl_event *events,
                          cl_event *event) {
  if (blocking || !is_pinned(host, size)) return CL_INVALID_HOST_PTR;
  if (strikes("read")) return CL_OUT_OF_HOST_MEMORY;
  if (strikes("lost-read")) return CL_SUCCESS;
  return driver->clEnqueueReadBuffer(queue, buffer, blocking, offset, size, host, waits, events,
                                     event);
}

// Faults of work that the driver has accepted: it ends in an error, or never ends.
static cl_int event_info(cl_event event, cl_event_info name, size_t size, void *value,
                         size_t *size_out) {
  cl_int status = driver->clGetEventInfo(event, name, size, value, size_out);
  if (name == CL_EVENT_COMMAND_EXECUTION_STATUS && strikes("abort"))
    *(cl_int *)value = CL_DEVICE_NOT_AVAILABLE;
  if (name == CL_EVENT_COMMAND_EXECUTION_STATUS && strikes("stall")) *(cl_int *)value = CL_RUNNING;
  return status;
}

cl_int clGetLayerInfo(cl_layer_info name, size_t size, void *value, size_t *size_out) {
  if (name != CL_LAYER_API_VERSION) return CL_INVALID_VALUE;
  if (value != NULL) *(cl_layer_api_version *)value = CL_LAYER_API_VERSION_100;
  if (size_out != NULL) *size_out = sizeof(cl_layer_api_version);
  return CL_SUCCESS;
}

cl_int clInitLayer(cl_uint entries, const cl_icd_dispatch *below, cl_uint *entries_out,
                   const cl_icd_dispatch **layer_out) {
  driver = below;
  layer.clGetDeviceInfo = device_info;
  layer.clCreateProgramWithSource = create_program;
  layer.clBuildProgram = build;
  layer.clCreateBuffer = create_buffer;
  layer.clEnqueueNDRangeKernel = launch;
  layer.clEnqueueMapBuffer = map;
  layer.clEnqueueUnmapMemObject = unmap;
  layer.clEnqueueWriteBuffer = write_buffer;
  layer.clEnqueueReadBuffer = read_buffer;
  layer.clGetEventInfo = event_info;
  *entries_out = sizeof layer / sizeof layer.clGetDeviceInfo;
  *layer_out = &layer;
  return CL_SUCCESS;
}
