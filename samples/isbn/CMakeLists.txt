cmake_minimum_required(VERSION 3.18)
project(check_isbn C)

find_package(zgc REQUIRED)

add_executable(check-isbn check-isbn.c)
zgc_add_recognizer(check-isbn SPEC isbn.zg)
