// launch SECONDS PROGRAM [ARGUMENT...]: runs the program, then prints a last line of "STATUS SECONDS PEAK-KIB".
// STATUS is the exit status, or minus the signal. A child's peak memory starts at its parent's, so the parent has to
// be this small: measured from Python, no program would seem smaller than Python.
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
    if (argc < 3)
        return 2;
    double start = now();
    pid_t child = fork();
    if (!child) {
        alarm((unsigned)strtoul(argv[1], NULL, 10));
        execvp(argv[2], argv + 2);
        perror(argv[2]);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (child < 0 || waitpid(child, &status, 0) < 0 || getrusage(RUSAGE_CHILDREN, &usage)) {
        perror("launch");
        return 2;
    }
    double seconds = now() - start;
    printf("\n%d %.6f %ld\n", WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), seconds, usage.ru_maxrss);
    return 0;
}
