package org.topoflock.internal.opencl;

import static org.lwjgl.opencl.CL10.CL_COMPLETE;
import static org.lwjgl.opencl.CL10.CL_CONTEXT_PLATFORM;
import static org.lwjgl.opencl.CL10.CL_EVENT_COMMAND_EXECUTION_STATUS;
import static org.lwjgl.opencl.CL10.CL_MAP_READ;
import static org.lwjgl.opencl.CL10.CL_MAP_WRITE;
import static org.lwjgl.opencl.CL10.CL_MEM_ALLOC_HOST_PTR;
import static org.lwjgl.opencl.CL10.CL_MEM_READ_WRITE;
import static org.lwjgl.opencl.CL10.CL_PROGRAM_BUILD_LOG;
import static org.lwjgl.opencl.CL10.CL_QUEUE_PROFILING_ENABLE;
import static org.lwjgl.opencl.CL10.CL_SUCCESS;
import static org.lwjgl.opencl.CL10.CL_TRUE;
import static org.lwjgl.opencl.CL10.clBuildProgram;
import static org.lwjgl.opencl.CL10.clCreateBuffer;
import static org.lwjgl.opencl.CL10.clCreateCommandQueue;
import static org.lwjgl.opencl.CL10.clCreateContext;
import static org.lwjgl.opencl.CL10.clCreateKernel;
import static org.lwjgl.opencl.CL10.clCreateProgramWithSource;
import static org.lwjgl.opencl.CL10.clEnqueueCopyBuffer;
import static org.lwjgl.opencl.CL10.clEnqueueNDRangeKernel;
import static org.lwjgl.opencl.CL10.clEnqueueReadBuffer;
import static org.lwjgl.opencl.CL10.clEnqueueWriteBuffer;
import static org.lwjgl.opencl.CL10.clFinish;
import static org.lwjgl.opencl.CL10.clFlush;
import static org.lwjgl.opencl.CL10.clGetEventInfo;
import static org.lwjgl.opencl.CL10.clGetProgramBuildInfo;
import static org.lwjgl.opencl.CL10.clReleaseCommandQueue;
import static org.lwjgl.opencl.CL10.clReleaseContext;
import static org.lwjgl.opencl.CL10.clReleaseEvent;
import static org.lwjgl.opencl.CL10.clReleaseKernel;
import static org.lwjgl.opencl.CL10.clReleaseMemObject;
import static org.lwjgl.opencl.CL10.clReleaseProgram;
import static org.lwjgl.opencl.CL10.clRetainCommandQueue;
import static org.lwjgl.opencl.CL10.clSetKernelArg;
import static org.lwjgl.opencl.CL10.clSetKernelArg1i;
import static org.lwjgl.opencl.CL10.clSetKernelArg1p;
import static org.lwjgl.opencl.CL10.nclEnqueueMapBuffer;
import static org.lwjgl.opencl.CL12.clEnqueueFillBuffer;
import static org.lwjgl.opencl.CL12.clEnqueueMarkerWithWaitList;

import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryUtil;
import org.topoflock.internal.engine.DeviceFailedException;
import org.topoflock.internal.engine.Meters;

/**
 * The kernel built for one device, and the queue that feeds it. Nothing here waits for the device,
 * and every error of the driver is thrown. Addresses count 32-bit words. Not thread-safe.
 */
final class Launcher implements AutoCloseable {
  private static final long WORD = Integer.BYTES;
  private static final int MOST_LOG_CHARACTERS = 600;

  /** A call of the driver, which leaves its event in a buffer if it is given one. */
  @FunctionalInterface
  private interface Command {
    int enqueue(@Nullable PointerBuffer timer);
  }

  private final OpenClDevice device;
  private final KernelSource source = KernelSource.translate();
  private final IntBuffer status = BufferUtils.createIntBuffer(1);
  private final IntBuffer zero = BufferUtils.createIntBuffer(1);
  private final PointerBuffer global = PointerBuffer.allocateDirect(1);
  private final PointerBuffer local =
      PointerBuffer.allocateDirect(1).put(0, DeviceMemory.GROUP_SIZE);
  private final PointerBuffer event = PointerBuffer.allocateDirect(1);
  private final Deque<Runnable> releases = new ArrayDeque<>();
  private final @Nullable EventTimes times;
  private long context;
  private long queue;

  /** Mapping memory waits for all that is ahead of it, so it has a queue of its own. */
  private long mappingQueue;

  private long kernel;

  Launcher(OpenClDevice device, @Nullable Profile profile) {
    this.device = device;
    times = profile == null ? null : new EventTimes(profile);
  }

  void build() {
    PointerBuffer properties =
        PointerBuffer.allocateDirect(3).put(0, CL_CONTEXT_PLATFORM).put(1, device.platformId());
    context = made(clCreateContext(properties, device.id(), null, 0, status), "open a context");
    releases.push(() -> clReleaseContext(context));
    queue = openQueue(times == null ? 0 : CL_QUEUE_PROFILING_ENABLE);
    mappingQueue = openQueue(0);
    long program =
        made(clCreateProgramWithSource(context, source.text(), status), "read the kernel");
    releases.push(() -> clReleaseProgram(program));
    int built = Driver.guarded(() -> clBuildProgram(program, device.id(), "", null, 0));
    if (built != CL_SUCCESS) {
      throw failure("build the kernel", Driver.errorName(built) + buildLog(program));
    }
    kernel = made(clCreateKernel(program, KernelSource.ENTRY, status), "load the kernel");
    releases.push(() -> clReleaseKernel(kernel));
    reserveLocal("shares", (long) JumpPhases.SUMS * DeviceMemory.GROUP_SIZE);
    setInt(KernelSource.PASS_ID, 0);
    setInt("counting", times == null ? 0 : 1);
  }

  long allocate(long words) {
    String action = "allocate " + ((WORD * words) >> 20) + " MiB";
    long buffer = made(clCreateBuffer(context, CL_MEM_READ_WRITE, WORD * words, status), action);
    // Some drivers find the memory only when a buffer is first used.
    int used = enqueueZeros(buffer, 0, 1);
    if (used != CL_SUCCESS) {
      release(buffer);
    }
    check(used, action);
    return buffer;
  }

  PinnedBuffer pin(int words) {
    String action = "pin " + ((WORD * words) >> 20) + " MiB of the host's memory";
    long buffer =
        made(clCreateBuffer(context, CL_MEM_ALLOC_HOST_PTR, WORD * words, status), action);
    long address =
        nclEnqueueMapBuffer(
            mappingQueue,
            buffer,
            CL_TRUE,
            CL_MAP_READ | CL_MAP_WRITE,
            0,
            WORD * words,
            0,
            0,
            0,
            MemoryUtil.memAddress(status));
    if (status.get(0) != CL_SUCCESS) {
      release(buffer);
    }
    IntBuffer mapped = MemoryUtil.memIntBuffer(made(address, action), words);
    clRetainCommandQueue(mappingQueue);
    return new PinnedBuffer(mapped, buffer, mappingQueue);
  }

  /** The driver keeps the buffer until the commands that use it have ended. */
  void release(long buffer) {
    clReleaseMemObject(buffer);
  }

  /** Makes a buffer one of the kernel's arrays, for the launches that follow. */
  void bind(String array, long buffer) {
    check(clSetKernelArg1p(kernel, indexOf(array), buffer), "bind a buffer");
  }

  /** Gives each work group a local array of longs, in the launches that follow. */
  void reserveLocal(String array, long length) {
    check(clSetKernelArg(kernel, indexOf(array), Long.BYTES * length), "reserve local memory");
  }

  void clear(long buffer, long address, long words) {
    check(enqueueZeros(buffer, address, words), "clear memory");
  }

  void copy(long from, long fromAddress, long to, long toAddress, long words) {
    check(
        clEnqueueCopyBuffer(
            queue, from, to, WORD * fromAddress, WORD * toAddress, WORD * words, null, null),
        "copy memory");
  }

  /** The host's buffer must stay as it is until a later {@link #mark} is reached. */
  void write(long buffer, long address, IntBuffer words) {
    enqueue(
        Profile.Work.WRITE,
        "write memory",
        timer -> clEnqueueWriteBuffer(queue, buffer, false, WORD * address, words, null, timer));
  }

  /** The host's buffer is filled once a later {@link #mark} is reached. */
  void read(long buffer, long address, IntBuffer words) {
    enqueue(
        Profile.Work.READ,
        "read the particles",
        timer -> clEnqueueReadBuffer(queue, buffer, false, WORD * address, words, null, timer));
    Meters.FETCHES.increment();
    Meters.FETCHED_BYTES.add(WORD * words.remaining());
  }

  /** A profile books the launch under the given phase. */
  void launch(int firstPass, int passCount, int groups, int phase) {
    setInt("firstPass", firstPass);
    setInt("passCount", passCount);
    global.put(0, (long) groups * DeviceMemory.GROUP_SIZE);
    enqueue(
        Profile.Work.of(phase),
        "launch the kernel",
        timer -> clEnqueueNDRangeKernel(queue, kernel, 1, null, global, local, null, timer));
    Meters.LAUNCHES.increment();
    Meters.PASSES.add(passCount);
    Meters.WORK_ITEMS.add(global.get(0));
  }

  /** Sends all that is queued to the device, and returns a mark that follows it. */
  long mark() {
    check(clEnqueueMarkerWithWaitList(queue, null, event), "queue a marker");
    check(clFlush(queue), "start its work");
    return event.get(0);
  }

  /** Whether the device has passed a mark, which is then used up. */
  boolean hasReached(long mark) {
    check(
        clGetEventInfo(mark, CL_EVENT_COMMAND_EXECUTION_STATUS, status, null),
        "report on its work");
    int state = status.get(0);
    if (state <= CL_COMPLETE) {
      clReleaseEvent(mark);
      check(state, "finish its work");
      if (times != null) {
        check(times.collect(), "time its work");
      }
    }
    return state == CL_COMPLETE;
  }

  DeviceFailedException failure(String action, String reason) {
    return new DeviceFailedException(device.name() + " failed to " + action + ": " + reason);
  }

  /** Waits until the device has let go of the host's buffers. */
  @Override
  public void close() {
    if (queue != 0) {
      clFinish(queue);
    }
    releases.forEach(Runnable::run);
  }

  private long openQueue(long properties) {
    long opened =
        made(clCreateCommandQueue(context, device.id(), properties, status), "open a queue");
    releases.push(() -> clReleaseCommandQueue(opened));
    return opened;
  }

  private void enqueue(Profile.Work work, String action, Command command) {
    long began = System.nanoTime();
    check(command.enqueue(times == null ? null : event), action);
    boolean transfer = work == Profile.Work.READ || work == Profile.Work.WRITE;
    (transfer ? Meters.TRANSFERRING_NANOS : Meters.LAUNCHING_NANOS).add(System.nanoTime() - began);
    if (times != null) {
      times.add(work, event.get(0));
    }
  }

  private int enqueueZeros(long buffer, long address, long words) {
    return clEnqueueFillBuffer(
        queue, buffer, MemoryUtil.memByteBuffer(zero), WORD * address, WORD * words, null, null);
  }

  private void setInt(String argument, int value) {
    check(clSetKernelArg1i(kernel, indexOf(argument), value), "set an argument");
  }

  private int indexOf(String argument) {
    return source.arguments().indexOf(argument);
  }

  private String buildLog(long program) {
    String log =
        Driver.text(
                (value, size) ->
                    clGetProgramBuildInfo(program, device.id(), CL_PROGRAM_BUILD_LOG, value, size))
            .replaceAll("\\s+", " ");
    return log.isEmpty()
        ? ""
        : ". " + log.substring(0, Math.min(log.length(), MOST_LOG_CHARACTERS));
  }

  private long made(long object, String action) {
    check(status.get(0), action);
    return object;
  }

  private void check(int code, String action) {
    if (code != CL_SUCCESS) {
      throw failure(action, Driver.errorName(code));
    }
  }
}
