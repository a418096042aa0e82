web: env MALLOC_ARENA_MAX=2 gunicorn app:server --config gunicorn.conf.py
