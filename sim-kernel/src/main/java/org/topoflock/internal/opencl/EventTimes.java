package org.topoflock.internal.opencl;

import static org.lwjgl.opencl.CL10.CL_PROFILING_COMMAND_END;
import static org.lwjgl.opencl.CL10.CL_PROFILING_COMMAND_START;
import static org.lwjgl.opencl.CL10.CL_PROFILING_INFO_NOT_AVAILABLE;
import static org.lwjgl.opencl.CL10.CL_SUCCESS;
import static org.lwjgl.opencl.CL10.clGetEventProfilingInfo;
import static org.lwjgl.opencl.CL10.clReleaseEvent;

import java.nio.LongBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.lwjgl.BufferUtils;

/** The events of one queue's commands, until their times have been added to a profile. */
final class EventTimes {
  private record Command(Profile.Work work, long event) {}

  private final Profile profile;
  private final Deque<Command> pending = new ArrayDeque<>();
  private final LongBuffer start = BufferUtils.createLongBuffer(1);
  private final LongBuffer end = BufferUtils.createLongBuffer(1);

  EventTimes(Profile profile) {
    this.profile = profile;
  }

  void add(Profile.Work work, long event) {
    pending.add(new Command(work, event));
  }

  /** Returns the driver's status. Commands end in their order, and have no times before that. */
  int collect() {
    while (!pending.isEmpty()) {
      long event = pending.element().event;
      int status = clGetEventProfilingInfo(event, CL_PROFILING_COMMAND_END, end, null);
      if (status == CL_SUCCESS) {
        status = clGetEventProfilingInfo(event, CL_PROFILING_COMMAND_START, start, null);
      }
      if (status != CL_SUCCESS) {
        return status == CL_PROFILING_INFO_NOT_AVAILABLE ? CL_SUCCESS : status;
      }
      profile.add(pending.remove().work, end.get(0) - start.get(0));
      clReleaseEvent(event);
    }
    return CL_SUCCESS;
  }
}
