"""Stand-ins for the trackers, on loopback, each serving one simulated project."""

from stand_ins.azure import AzureDevOps
from stand_ins.gitea import Gitea
from stand_ins.github import GitHub
from stand_ins.gitlab import GitLab
from stand_ins.jira import JiraCloud, JiraDataCenter
from stand_ins.project import Project, simulated_project
from stand_ins.redmine import Redmine
from stand_ins.server import TOKEN, Answer, StandIn, serving

KINDS = GitHub, JiraCloud, JiraDataCenter, GitLab, AzureDevOps, Redmine, Gitea
__all__ = [
    "KINDS",
    "TOKEN",
    "Answer",
    "AzureDevOps",
    "GitHub",
    "GitLab",
    "Gitea",
    "JiraCloud",
    "JiraDataCenter",
    "Project",
    "Redmine",
    "StandIn",
    "serving",
    "simulated_project",
]
