# Builds the HAL component and its feeder. docs/linuxcnc.md says how to use them.
BUILD ?= target
PREFIX ?= /usr/local
HAL_INCLUDE ?= /usr/include/linuxcnc
HAL_MODULES ?= /usr/lib/linuxcnc/modules
CFLAGS ?= -O2 -g

flags = -std=gnu11 -ffp-contract=off -Wall -Wextra -Wshadow -Wconversion -I../api/c -isystem $(HAL_INCLUDE) $(CFLAGS)
headers = $(wildcard *.h ../api/c/*.h)

all: $(BUILD)/evenfeed.so $(BUILD)/evenfeed-feeder

$(BUILD)/evenfeed.so: component.c job.c words.c $(headers)
	mkdir -p $(BUILD)
	$(CC) $(flags) -DRTAPI -DUSPACE -fPIC -shared -Wl,-Bsymbolic $(filter %.c,$^) -o $@

$(BUILD)/evenfeed-feeder: feeder.c fetch.c $(headers)
	mkdir -p $(BUILD)
	$(CC) $(flags) -DULAPI $(filter %.c,$^) $(LDFLAGS) -llinuxcnchal -lcurl -o $@

install: all
	install -D -m 644 $(BUILD)/evenfeed.so $(DESTDIR)$(HAL_MODULES)/evenfeed.so
	install -D $(BUILD)/evenfeed-feeder $(DESTDIR)$(PREFIX)/bin/evenfeed-feeder

.PHONY: all install
