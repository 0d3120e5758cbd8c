"""Learn the forecast's constants from a folder of real histories.

python benchmarks/learn.py FOLDER
"""

import argparse
from pathlib import Path

import learn_prior
from histories import read_histories

from srecli.forecast import prior

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    lessons = learn_prior.lessons_from(read_histories(parser.parse_args().folder))
    learn_prior.write(learn_prior.learn(lessons), prior.FILE)
