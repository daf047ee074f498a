FROM python:3.11-slim
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && useradd --create-home --uid 1000 happygraph \
    && install -d -o happygraph /home/happygraph/.cache
USER 1000
WORKDIR /home/happygraph
ENV HOME=/home/happygraph
ENTRYPOINT ["happygraph"]
