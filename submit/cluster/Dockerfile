# An executor image for Kubernetes. After a build, from the top folder:
#   docker build -f submit/cluster/Dockerfile --build-arg SPARK_IMAGE=... -t REGISTRY/topoflock:TAG submit
# SPARK_IMAGE is a Debian or Ubuntu image of the same Spark as the driver's, on Java 17 or later.
ARG SPARK_IMAGE
FROM ${SPARK_IMAGE}

USER root
# NVIDIA's container runtime mounts the OpenCL driver, but does not register it with the loader.
RUN apt-get update \
 && apt-get install -y --no-install-recommends ocl-icd-libopencl1 \
 && rm -rf /var/lib/apt/lists/* \
 && mkdir -p /etc/OpenCL/vendors \
 && echo libnvidia-opencl.so.1 > /etc/OpenCL/vendors/nvidia.icd
ENV NVIDIA_DRIVER_CAPABILITIES=compute,utility
# GKE mounts the driver here, and leaves it to the image to find.
ENV LD_LIBRARY_PATH=/usr/local/nvidia/lib64:/usr/local/nvidia/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
COPY target/topoflock.jar cluster/discover-gpus.sh /opt/topoflock/
USER 185
