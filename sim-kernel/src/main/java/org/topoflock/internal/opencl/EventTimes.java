package org.topoflock.internal.opencl;

import static org.lwjgl.opencl.CL10.CL_PROFILING_COMMAND_END;
import static org.lwjgl.opencl.CL10.CL_PROFILING_COMMAND_START;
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

  /** Commands end in their order, and one that has not ended has no times yet. */
  void collect() {
    while (!pending.isEmpty() && readTimes(pending.element().event)) {
      Command ended = pending.remove();
      profile.add(ended.work, end.get(0) - start.get(0));
      clReleaseEvent(ended.event);
    }
  }

  private boolean readTimes(long event) {
    return clGetEventProfilingInfo(event, CL_PROFILING_COMMAND_END, end, null) == CL_SUCCESS
        && clGetEventProfilingInfo(event, CL_PROFILING_COMMAND_START, start, null) == CL_SUCCESS;
  }
}
