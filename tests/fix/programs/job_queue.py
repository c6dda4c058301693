"""A pool of workers, as it was written for Python 3.5."""
import datetime, logging, pipes, queue, sys
import threading as th
from logging import warn

logging.basicConfig(stream=sys.stdout, format="%(levelname)s %(message)s")


class Job(object):
    def __init__(self, name, created):
        self.name, self.created = name, datetime.datetime.utcfromtimestamp(created)

    def getName(self):  # not a thread
        return self.name.upper()


class Worker(th.Thread):
    log = logging.getLogger("worker")

    def __init__(self, pool, number):
        th.Thread.__init__(self)
        self.pool = pool
        self.stopping = th.Event()
        self.setName("worker-{}".format(number))
        self.setDaemon(True)

    def run(self):
        while not self.stopping.isSet():
            job = self.pool.jobs.get()
            self.log.warn("%s runs %s of %s", th.currentThread().getName(), pipes.quote(job.getName()), job.created)
            self.pool.finish()


class Pool:
    def __init__(self, size):
        self.jobs = queue.Queue()
        self.changed = th.Condition()
        self.done = 0
        self.workers = {}
        self.threads = [Worker(self, number) for number in range(size)]

    def finish(self):
        with self.changed:
            self.done += 1
            self.changed.notifyAll()

    def drain(self, count):
        for index, thread in enumerate(self.threads):
            thread.setName(thread.getName().replace("-", " ") + "/%d" % index)
            thread.start()
        with self.changed:
            self.changed.wait_for(lambda: self.done == count)


def main():
    pool = Pool(1)
    for number in range(2):
        pool.jobs.put(Job("job %d" % number, 86400 * number))
    pool.drain(2)
    if all(thread.isDaemon() for thread in pool.threads):
        warn("%d threads, in the year %s", th.activeCount(), datetime.datetime.utcnow().year > 2000)


if __name__ == "__main__":
    main()
